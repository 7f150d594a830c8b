// The covariance of a transfer function model's estimates, and the error of a gain.
#pragma once

#include "transfer/regression.hpp"

namespace armaid {

// Returns the response to an input that has always been 1.
double steady_response(const Transfer& transfer);

// Fills the covariance and the errors of the fit of this optimum. It must have its σ² already.
void add_standard_errors(TransferRegression& regression, TransferModel& model, Fit& fit);

}  // namespace armaid

// From the optimum of a transfer function model to a Fit.
#pragma once

#include "transfer/regression.hpp"

namespace armaid {

// Returns the model on the inputs' own levels, without standard errors or a likelihood. Its
// responses start where the regression does.
Fit unfinished_fit(const TransferRegression& regression, const TransferModel& model);

// Adds the standard errors, the responses at the earlier values of y, and the likelihood of them
// all.
Fit finished_fit(const Series& y, TransferRegression& regression, TransferModel model);

// Returns Fit::covariance for a fit of y that was stored without it, and whose `held` places are
// those of its inputs.
std::vector<double> covariance_with_inputs(const Series& y, const Fit& fit, Regressors regressors);

}  // namespace armaid

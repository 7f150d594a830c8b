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

}  // namespace armaid

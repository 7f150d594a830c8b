// Forecasts of a series whose regressors must be forecast too.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

// As `forecast`, but a regressor may end in blanks. It is then carried on by the model that
// `identify` chooses for it, at the fit's period if it has one. The errors allow for
// those of the regressors, whose shocks may be correlated at the same time but not across times.
void forecast_with_inputs(const Series& y, const Fit& fit, Output means, Output errors,
                          Regressors regressors, int threads = 0);

}  // namespace armaid

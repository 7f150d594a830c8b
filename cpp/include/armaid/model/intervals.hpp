// What a fit says of its coefficients, beyond their standard errors.
#pragma once

#include <string>

#include "armaid/model/fit.hpp"

namespace armaid {

struct Interval {
  double low, high;
};

// The values of the coefficient at `place` for which the likelihood, maximised over the others,
// stays within deviations² / 2 of its maximum. It ends at the edge of the stationary and invertible
// models, if the likelihood has not fallen so far by then. x is the series that was fitted.
// NaN where rounding hides the likelihood on both sides of the estimate.
Interval profile_interval(const Series& x, const Fit& fit, Index place, double deviations,
                          Regressors regressors = {});

// Fit::covariance, for a fit of x that was stored without it.
std::vector<double> covariance_of(const Series& x, const Fit& fit, Regressors regressors = {});

// Returns the fit of x with standard errors and covariances that allow for a variance that changes
// over time. That takes a pass of the filter for each coefficient, and a series' memory for each.
// Undefined errors stay so.
Fit with_robust_errors(const Series& x, Fit fit, Regressors regressors = {});

// A sentence with the likely cause and the remedy, for a fit whose standard errors are NaN.
std::string why_errors_are_undefined(const Fit& fit);

// A clause with the same, for a fit that has not converged.
std::string_view why_not_converged(const Fit& fit);

// A sentence for each pair of the fit's AR and MA factors that nearly cancel.
std::vector<std::string> notes_on_cancelling_factors(const Fit& fit);

}  // namespace armaid

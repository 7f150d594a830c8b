// Running a fitted model over a series, which may have gaps and need not be the one it was fitted
// to. Under transfer functions it must start as that one did.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

struct Innovations {
  // One-step errors scaled to variance σ², without those lost to differencing or conditioning.
  // NaN where the value is missing, or only makes up for a missing first value.
  std::vector<double> residuals;
  double loglik;
  Index n;
};

// On the scale of g(x).
Innovations innovations(const Series& x, const Fit& fit, Regressors regressors = {});

// The one-step prediction of every value of x, on x's own scale. NaN where the past says nothing.
std::vector<double> fitted(const Series& x, const Fit& fit, Regressors regressors = {});

// Means and standard errors of the values after the last position of x, missing or not.
// The coefficients count as known. They are on the scale of g(x): see `to_own_scale`.
void forecast(const Series& x, const Fit& fit, Output means, Output errors,
              Regressors regressors = {});

// The same for the last values of x itself, in one pass. Each is predicted from the values that lie
// `lead` or more steps before it.
void predict_last(const Series& x, const Fit& fit, Index lead, Output means, Output errors,
                  Regressors regressors = {});

// The root mean square and the mean absolute value of some errors.
struct ErrorSizes {
  double rmse, mae;
};

// A pair with a NaN counts for nothing, and the sizes of no errors are NaN.
ErrorSizes error_sizes(Values actual, Values predicted);

// Writes the bounds at `deviations` standard errors, and undoes g. The means become medians, and
// the errors follow by the slope of the inverse there.
void to_own_scale(std::optional<double> power, double deviations, Output means, Output errors,
                  Output lower, Output upper);

// x[t]'β and the responses to any inputs, for t = 0..length - 1.
std::vector<double> regression_effect(const Fit& fit, Index length, Regressors regressors = {});

// Finds the position of a window of values without dates, to which outliers and Fourier terms are
// tied. That is where it overlaps the values that were `fitted`. If it does not, it is the position
// after them at which the Fourier terms match it best.
Index window_start(Values window, Values fitted, const Design& design, Values beta);

// z: g(x) less the regression effect. A Fit without its design and β describes it.
std::vector<double> linearised(const Series& x, const Fit& fit, Regressors regressors = {});

}  // namespace armaid

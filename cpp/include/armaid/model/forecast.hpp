// Running a fitted model over a series, which may have gaps and need not be the one it was fitted
// to.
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

Innovations innovations(const Series& x, const Fit& fit);

// Means and standard errors of the values after the last position of x, missing or not.
// The coefficients count as known.
void forecast(const Series& x, const Fit& fit, Output means, Output errors);

}  // namespace armaid

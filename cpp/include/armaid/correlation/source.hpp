// Where a table's autocorrelations come from, which decides what counts as zero.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

struct Gaps;

// A multiplicative seasonal ARMA process. MA terms carry a plus sign:
// x[t] = Σ ar[i] x[t-1-i] + e[t] + Σ ma[j] e[t-1-j].
struct Arma {
  std::vector<double> ar, ma, seasonal_ar, seasonal_ma;
  Index period = 0;
  double sigma2 = 1, mean = 0;

  // Of the products of the regular and the seasonal polynomials.
  Index ar_degree() const { return std::ssize(ar) + period * std::ssize(seasonal_ar); }
  Index ma_degree() const { return std::ssize(ma) + period * std::ssize(seasonal_ma); }
};

// Lags 0..out.size() - 1 of a stationary model, computed in double-double.
// Returns the variance of the process.
double model_acf(const Arma& model, bool covariances, Output out);

struct AcfSource {
  Values rho;                   // from lag 0
  Index n = 0;                  // the sample size; 0 for a theoretical ACF
  const Arma* model = nullptr;  // if given, rho is recomputed from it to any precision needed
  const Gaps* gaps = nullptr;   // of a sample that has some; errors and tests then allow for them
  // The first values of a sample without gaps and then as many of its last, each less the mean and
  // over the root of the sum of squares. Burg's estimates reach as many lags as each end has
  // values.
  Values ends{};

  // A sample's doubles and a model's coefficients count as exact. Other values do not.
  bool is_rounded() const { return n == 0 && !model; }
};

}  // namespace armaid

#include "armaid/numeric/distributions.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace armaid {

double normal_cdf(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

// With h = statistic/2, two more degrees of freedom add h^a e^-h / Γ(a+1), a = freedom/2
// (Abramowitz and Stegun 26.4.8). The terms are carried as logarithms so that none underflows.
double chi_square_tail(double statistic, Index freedom) {
  if (freedom < 1 || std::isnan(statistic)) return kUndefined;
  if (statistic <= 0) return 1;
  if (std::isinf(statistic)) return 0;
  const double half = statistic / 2;
  const bool odd = freedom % 2;
  double tail = odd ? std::erfc(std::sqrt(half)) : 0;
  double log_term = odd ? std::log(2 * std::sqrt(half / std::numbers::pi)) - half : -half;
  for (double a = odd ? 0.5 : 0; 2 * a < freedom; a += 1) {
    tail += std::exp(log_term);
    log_term += std::log(half / (a + 1));
  }
  return std::min(tail, 1.0);
}

}  // namespace armaid

#include "correlation/lag_products.hpp"

#include <algorithm>
#include <cmath>

#include "armaid/correlation/lag_sums.hpp"
#include "numeric/blas.hpp"

namespace armaid {

std::vector<double> lag_products(Values x, double level, Index max_lag, int threads) {
  constexpr Index kShort = 512;  // values, for which the tiled kernel does not repay its set-up
  const Index n = std::ssize(x);
  std::vector<double> products(max_lag + 1);
  if (n <= kShort) {
    std::vector<double> centred(x.begin(), x.end());
    for (double& value : centred) value -= level;
    for (Index k = 0; k < std::min(max_lag + 1, n); ++k)
      products[k] = inner(Values(centred).subspan(k), centred);
    return products;
  }
  const LagSums sums(x, max_lag, {.threads = threads, .engine = {}});
  const double unit = std::ldexp(1.0, sums.frame.exponent);
  const std::vector<DoubleDouble> scaled = sums.products_about(sums.standardised(level));
  for (Index k = 0; k <= max_lag; ++k) products[k] = scaled[k].hi * unit * unit;
  return products;
}

std::vector<double> as_correlations(std::vector<double> products) {
  const double squares = products[0];
  for (double& product : products) product /= squares;
  return products;
}

}  // namespace armaid

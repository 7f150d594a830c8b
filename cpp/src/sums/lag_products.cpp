#include "sums/lag_products.hpp"

#include <algorithm>
#include <cmath>

#include "armaid/correlation/lag_sums.hpp"
#include "linear_algebra/blas.hpp"
#include "sums/tuning.hpp"

namespace armaid {

std::vector<double> lag_products(Values x, double level, Index max_lag, int threads) {
  if (std::ssize(x) <= kMostUntiledValues) return spaced_lag_products(x, level, 1, max_lag);
  std::vector<double> products(max_lag + 1);
  const LagSums sums(x, max_lag, {.threads = threads, .engine = {}});
  const double unit = std::ldexp(1.0, sums.frame.exponent);
  const std::vector<DoubleDouble> scaled = sums.products_about(sums.standardised(level));
  for (Index k = 0; k <= max_lag; ++k) products[k] = scaled[k].hi * unit * unit;
  return products;
}

std::vector<double> spaced_lag_products(Values x, double level, Index step, Index count) {
  std::vector<double> centred(x.begin(), x.end()), products(count + 1);
  for (double& value : centred) value -= level;
  for (Index k = 0; k <= count && k * step < std::ssize(x); ++k)
    products[k] = inner(Values(centred).subspan(k * step), centred);
  return products;
}

std::vector<double> as_correlations(std::vector<double> products) {
  const double squares = products[0];
  for (double& product : products) product /= squares;
  return products;
}

}  // namespace armaid

#include "correlation/changing_variance.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "armaid/correlation/robust.hpp"
#include "numeric/double_double.hpp"

namespace armaid {
namespace {

constexpr Index kInflatedLags = 5;  // as far as the usual grid of orders reaches

}  // namespace

double mean_inflation(Values residuals) {
  constexpr Index kLeastValues = 30;  // in fewer, fourth moments mean nothing
  if (survey(residuals).observed < kLeastValues) return 1;
  std::vector<double> inflation(kInflatedLags + 1);
  variance_inflation(residuals, inflation, {.threads = 1, .engine = {}});
  const double mean = std::accumulate(inflation.begin() + 1, inflation.end(), 0.0) / kInflatedLags;
  return mean > 1 ? mean : 1;
}

// The test is on the ACF of the roots of their sizes, which heavy tails hardly disturb.
bool has_changing_variance(Values residuals) {
  constexpr double kLeastInflation = 1.15;  // with less, a 5% test of one lag rejects under 7%
  constexpr double kCritical = 3;           // standard errors
  constexpr Index kTestedLags = 2 * kInflatedLags;
  if (mean_inflation(residuals) < kLeastInflation) return false;
  std::vector<double> sizes(residuals.begin(), residuals.end());
  for (double& value : sizes) value = std::sqrt(std::fabs(value));
  const LagSums sums(sizes, kTestedLags, {.threads = 1, .engine = {}});
  const std::vector<DoubleDouble> products = sums.products_about(sums.mean());
  double sum = 0, pairs = 0;
  for (Index k = 1; k <= kTestedLags; ++k) {
    sum += products[k].hi;
    pairs += sums.pairs[k];
  }
  const double variance = products[0].hi / sums.pairs[0];
  return sum > kCritical * variance * std::sqrt(pairs);
}

}  // namespace armaid

#include "orders/budget.hpp"

#include <algorithm>

namespace armaid {
namespace {

constexpr Index kValuesPerCoefficient = 10, kPeriodsPerCoefficient = 3;

}  // namespace

SearchSpace affordable_space(const IdentifyOptions& options, const Differencing& by, Index n,
                             std::vector<std::string>& notes) {
  const Index most = std::max<Index>(n / kValuesPerCoefficient, n >= 6);
  const Index seasons =
      by.period > 1 ? std::min(most, (n + by.lost()) / (kPeriodsPerCoefficient * by.period)) : 0;
  const Order largest{std::min(options.max_p, most),
                      by.d,
                      std::min(options.max_q, most),
                      std::min(options.max_P, seasons),
                      by.D,
                      std::min(options.max_Q, seasons),
                      by.period > 1 ? by.period : 0,
                      options.constant.value_or(by.d + by.D == 0)};
  if (most < std::max(options.max_p, options.max_q)) {
    notes.push_back(concat(n, " usable values support at most ", most, " AR and MA coefficients."));
  }
  if (by.period > 1 && seasons == 0 && options.max_P + options.max_Q) {
    notes.push_back(concat("Seasonal AR and MA terms are left out: ", n + by.lost(),
                           " values hold fewer than ", kPeriodsPerCoefficient, " periods of ",
                           by.period, "."));
  }
  return {largest, !options.constant && by.d + by.D == 1 && n > 3, most, options.criterion};
}

SearchSpace with_likely_constant(SearchSpace space, const Likelihood& likelihood) {
  const double mean = likelihood.start_mean(false);
  if (space.either_constant)
    space.largest.constant = likelihood.size() * std::log1p(mean * mean) > 2;
  return space;
}

}  // namespace armaid

// With S the partial sums of the residuals, the statistic is Σ S² / (n² s²). Bartlett's long-run
// variance s² equals Σ (S[t] - S[t-lags-1])² / (n (lags + 1)), which needs no autocovariance.
#include <algorithm>
#include <cmath>

#include "armaid/regression/unit_root.hpp"

namespace armaid {
namespace {

// Kwiatkowski, Phillips, Schmidt and Shin (1992), Table 1.
constexpr double kLevels[] = {0.1, 0.05, 0.025, 0.01};
constexpr double kAboutLevel[] = {0.347, 0.463, 0.574, 0.739};
constexpr double kAboutTrend[] = {0.119, 0.146, 0.176, 0.216};

void add_pvalue(TestResult& test, const double* critical) {
  const double value = std::clamp(test.statistic, critical[0], critical[3]);
  const auto i = std::lower_bound(critical + 1, critical + 3, value) - critical;
  test.pvalue = std::lerp(kLevels[i - 1], kLevels[i],
                          (value - critical[i - 1]) / (critical[i] - critical[i - 1]));
  if (test.statistic > value) test.bound = Bound::below;
  if (test.statistic < value) test.bound = Bound::above;
}

}  // namespace

TestResult kpss(const Series& untrimmed, Trend trend, Index lags) {
  const Series x = untrimmed.at_least(std::max<Index>(3, lags + 1));
  const Survey facts = validate(x, Missing::raise);
  if (facts.lowest == facts.highest) x.reject_constant(facts.lowest);
  if (lags < 0) lags = static_cast<Index>(3 * std::sqrt(x.size) / 13);  // as R's ndiffs
  const double n = static_cast<double>(x.size), middle = (n - 1) / 2;
  const double scale = facts.scale(), offset = facts.mean * scale;

  double mean = 0, slope = 0;
  const auto residual = [&](Index t) {
    return (x[t] * scale - offset) - mean - slope * (t - middle);
  };
  const int passes = trend == Trend::linear ? 2 : 1;  // the second mends the rounding of the first
  for (int pass = 0; pass < passes; ++pass) {
    double sum = 0, moment = 0;
    for (Index t = 0; t < x.size; ++t) {
      sum += residual(t);
      moment += residual(t) * (t - middle);
    }
    mean += sum / n;
    if (trend == Trend::linear) slope += moment * 12 / (n * (n * n - 1));
  }

  double partial = 0, window = 0, partial_squares = 0, window_squares = 0, squares = 0;
  for (Index t = 0; t < x.size + lags; ++t) {
    const double entering = t < x.size ? residual(t) : 0;
    partial += entering;
    window += entering - (t > lags ? residual(t - lags - 1) : 0);
    partial_squares += partial * partial;
    window_squares += window * window;
    squares += entering * entering;
  }
  TestResult test{.lags = lags, .n = x.size};
  const bool is_exact_fit = std::sqrt(squares / n) <= 4 * x.rounding();
  if (trend == Trend::linear && is_exact_fit) return test;
  test.statistic = partial_squares * (lags + 1) / (n * window_squares);
  add_pvalue(test, trend == Trend::linear ? kAboutTrend : kAboutLevel);
  return test;
}

}  // namespace armaid

#include "estimation/slow_factors.hpp"

#include <algorithm>
#include <cmath>

#include "correlation/block_means.hpp"
#include "estimation/optimiser.hpp"
#include "estimation/tuning.hpp"
#include "model/sparse_filter.hpp"

namespace armaid {
namespace {

// The variance of a sum of values that lie `lag` apart mostly grows with their number. Under a slow
// factor they cancel, but for the first and the last.
bool has_bounded_sums(const StandardisedSeries& series, Index lag) {
  const Index most = series.summed_lags() / lag;
  const std::vector<double> products = series.products_about(0, most * lag);
  const auto variance_of_sum = [&](Index count) {
    double variance = count * products[0];
    for (Index k = 1; k < count; ++k) variance += 2 * (count - k) * products[k * lag];
    return variance;
  };
  return variance_of_sum(most) < kMostGrowthOfSums * variance_of_sum(most / 4);
}

// The block means of the running sums follow a like model, whose ρ is to the power of a block's
// cycles. Two AR terms take up what the rest of the model leaves in them.
std::optional<double> slow_root(const StandardisedSeries& series, Index lag, bool may_have_mean) {
  const Index blocks = std::max(kMostBlockMeans / lag, kFewestBlocks);
  const Index cycles =
      std::max({series.length() / lag / blocks, kShortestBlock / lag, kFewestCyclesInBlock});
  const double mean = series.start_mean(may_have_mean);
  const auto read = [&](Index first, Output out) {
    series.write(first, std::ssize(out), out.data());
    for (double& value : out) value -= mean;
  };
  const std::vector<double> means = block_means(series.length(), lag, cycles, true, read);

  const Order order = lag == 1 ? Order{.p = 2, .d = 1, .q = 1, .constant = may_have_mean}
                               : Order{.p = std::min<Index>(2, lag - 1),
                                       .D = 1,
                                       .Q = 1,
                                       .period = lag,
                                       .constant = may_have_mean};
  Likelihood likelihood(means, order.differencing(), Method::ml, 1);
  if (likelihood.series().is_constant()) return {};
  Point start(order.p);
  start.push_back(kFirstBlockRoot);
  start.push_back(likelihood.series().start_mean(may_have_mean));
  const Optimum optimum =
      Optimiser(likelihood).minimise(order, start, {.tolerance = kBlockTolerance});
  const double root = optimum.point[order.p];
  if (optimum.termination != Termination::converged || root < kLeastBlockRoot) return {};
  return std::min(std::pow(root, 1.0 / cycles), kReflectionBound);
}

// Replaces w by (w - mean) / (1 - ρB^lag). The mean, unless it is given, and the values before the
// start are those of least squares. In cycle k these add ρ^k, and the mean adds a ramp Σ ρ^i.
double divide_by_factor(Output w, Index lag, double root, std::optional<double> given_mean) {
  struct Season {
    double with_decay = 0, decay_squares = 0, decay_with_ramp = 0;
  };
  const auto for_each_value = [&](auto visit) {
    double decay = 1, ramp = 1;
    for (Index t = 0, season = 0; t < std::ssize(w); ++t) {
      visit(t, season, decay, ramp);
      if (++season < lag) continue;
      season = 0;
      decay = decay * root + kAboveSubnormal;
      ramp += decay;
    }
  };
  std::vector<Season> seasons(lag);
  double with_ramp = 0, ramp_squares = 0;
  for_each_value([&](Index t, Index season, double decay, double ramp) {
    if (t >= lag) w[t] += root * w[t - lag];
    seasons[season].with_decay += decay * w[t];
    seasons[season].decay_squares += decay * decay;
    seasons[season].decay_with_ramp += decay * ramp;
    with_ramp += ramp * w[t];
    ramp_squares += ramp * ramp;
  });
  for (const Season& own : seasons) {
    with_ramp -= own.decay_with_ramp * own.with_decay / own.decay_squares;
    ramp_squares -= own.decay_with_ramp * own.decay_with_ramp / own.decay_squares;
  }
  const double mean = given_mean.value_or(with_ramp / ramp_squares);
  std::vector<double> first_values;
  for (const Season& own : seasons)
    first_values.push_back((own.with_decay - mean * own.decay_with_ramp) / own.decay_squares);
  for_each_value([&](Index t, Index season, double decay, double ramp) {
    w[t] -= first_values[season] * decay + mean * ramp;
  });
  return mean;
}

// Multiplies 1 + c[0] B + c[1] B² + ... by 1 - root B.
void multiply_by_factor(std::vector<double>& c, double root) {
  c.push_back(0);
  for (Index i = std::ssize(c) - 1; i > 0; --i) c[i] -= root * c[i - 1];
  c[0] -= root;
}

}  // namespace

SlowFactors::SlowFactors(const StandardisedSeries& series, const Order& largest, bool may_have_mean)
    : zero_mean_(series.start_mean(false)) {
  if (!series.is_long()) return;
  if (largest.Q > 0) seasonal_ = divide_out(series, largest.period, may_have_mean);
  // The least squares of the seasonal factor leave a small mean behind.
  if (largest.q > 0)
    regular_ = seasonal_ ? divide_out(remainder_->series(), 1, true)
                         : divide_out(series, 1, may_have_mean);
}

// `series` may be the present remainder, which the new one replaces.
std::optional<double> SlowFactors::divide_out(const StandardisedSeries& series, Index lag,
                                              bool may_have_mean) {
  if (!series.is_long() || !has_bounded_sums(series, lag)) return {};
  const std::optional<double> root = slow_root(series, lag, may_have_mean);
  if (!root) return {};
  const Differencing none{.period = series.period()};
  const int threads = series.threads();
  if (values_.empty()) values_ = series.part(0, series.length());
  const auto given_mean = may_have_mean ? std::nullopt : std::optional(zero_mean_);
  const double mean = divide_by_factor(values_, lag, *root, given_mean);
  if (!mean_) mean_ = mean;
  remainder_.emplace(values_, none, Method::ml, threads);
  return root;
}

Order SlowFactors::reduced(Order order) const {
  order.q -= regular_.has_value();
  order.Q -= seasonal_.has_value();
  order.constant = false;
  return order;
}

Order SlowFactors::restored(Order order, bool constant) const {
  order.q += regular_.has_value();
  order.Q += seasonal_.has_value();
  order.constant = constant;
  return order;
}

Point SlowFactors::restored(const Point& point, const Order& of_remainder, bool constant) const {
  Arma model = model_at(point, of_remainder);
  if (regular_) multiply_by_factor(model.ma, *regular_);
  if (seasonal_) multiply_by_factor(model.seasonal_ma, *seasonal_);
  Point whole = point_of(model);
  for (double& reflection : whole)
    reflection = std::clamp(reflection, -kReflectionBound, kReflectionBound);
  whole.back() = constant ? *mean_ : zero_mean_;
  return whole;
}

}  // namespace armaid

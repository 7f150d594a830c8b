#include "estimation/likelihood.hpp"

#include <algorithm>
#include <cmath>

#include "estimation/deviance.hpp"

namespace armaid {
namespace {

constexpr Index kLagsPerPass = 64;  // summing this many costs about as much as a pass of the filter

// Below this innovation share the likelihood bends so sharply that a one-sided difference misleads
// the optimiser.
constexpr double kStiffShare = 1e-3;

// Π (1 - r²) over the MA reflection coefficients. Past a point the sums no longer serve, and it has
// no more effect.
double inverse_share(const Order& order, const Point& point) {
  constexpr double kLeastBySums = 1e-7;
  double share = 1;
  for (Index i = 0; i < order.coefficients(); ++i) {
    if (is_moving_average(i, order)) share *= 1 - point[i] * point[i];
  }
  return std::max(share, kLeastBySums);
}

// A hundred innovations and four periods show the Hessian, once they have outlasted the MA part's
// memory. Across many gaps a step is dear, and all of them give a Hessian that saves some steps.
// Each of `count` points keeps its own.
Index innovations_for_hessian(const Order& order, const Point& point, Index count, bool takes_all) {
  constexpr Index kLeast = 96, kPeriods = 4;
  constexpr double kMostKept = 0x1p20;
  const double memory = takes_all ? kInfinity : 2 / std::fabs(ma_clearance(point, order));
  return kLeast + kPeriods * order.period + static_cast<Index>(std::min(memory, kMostKept / count));
}

}  // namespace

Likelihood::Likelihood(const Series& x, const Differencing& by, Method method, int threads)
    : series_(x, by, method, threads), last_by_sums_(series_.is_long()) {}

void Likelihood::deviances(const Order& order, Values points, Output out, bool nearby) {
  evaluations_.resize(out.size());
  kernels<LikelihoodKernels>().evaluate(series_.observations(), order, points.data(),
                                        std::ssize(out), nearby, evaluations_.data(), 0, nullptr);
  for (Index i = 0; i < std::ssize(out); ++i) {
    const double* point = &points[i * (order.coefficients() + 1)];
    out[i] = deviance_of(evaluations_[i], innovation_share(series_.method(), order, point));
  }
}

// Once passes over the whole series have cost as much as more lags would, it is time for those.
void Likelihood::count_full_pass() {
  constexpr Index kGrowth = 4, kMostLags = Index{1} << 16;
  constexpr Index kPassesPerFft = 2;  // which sums any number of a very long series' lags
  const Index lags = series_.summed_lags();
  ++full_passes_;
  if (full_passes_ < (series_.is_stored() ? lags / kLagsPerPass : kPassesPerFft)) return;
  full_passes_ = 0;
  if (kGrowth * lags <= kMostLags) series_.sum_lags(kGrowth * lags);
  if (series_.summed_lags() > lags) last_by_sums_ = true;
}

// The point, then a step in each parameter, and for central differences then each step back.
void Likelihood::write_difference_points(const Order& order, const Point& point, double share,
                                         bool central) {
  // The best step is the square root of the rounding, which grows as the share falls.
  constexpr double kRounding = 1e-15, kLeastStep = 1e-7, kLongestStep = 1e-3;
  // The likelihood sharpens towards a bound, so the step shrinks with the width of its features.
  // At an MA bound they are wider, never under 1/n, and the mean has them too.
  constexpr double kMaWidening = 10, kShrinkageRate = 100, kMostShrinkage = 0.01;
  constexpr double kStepsToArBound = 8;  // a step back must not leave the stationary region
  const Index free = order.parameters(), size = std::ssize(point);
  const double clearance = ma_clearance(point, order);
  const double step = std::clamp(std::sqrt(kRounding / share), kLeastStep, kLongestStep);
  points_.clear();
  for (Index row = 0; row <= (central ? 2 : 1) * free; ++row)
    points_.insert(points_.end(), point.begin(), point.end());
  increments_.resize(free);
  for (Index i = 0; i < free; ++i) {
    const bool is_mean = i + 1 == size;
    const bool is_ar = !is_mean && !is_moving_average(i, order);
    const double distance = is_mean ? clearance : 1 - std::fabs(point[i]);
    const double width = is_ar ? distance : kMaWidening * std::max(distance, 1.0 / series_.size());
    double length = step * std::clamp(kShrinkageRate * width, is_mean ? 0.0 : kMostShrinkage, 1.0);
    if (central && is_ar) length = std::min(length, distance / kStepsToArBound);
    double& moved = points_[(i + 1) * size + i];
    moved += point[i] > 0 && !is_mean ? -length : length;
    increments_[i] = moved - point[i];
    if (central) points_[(free + i + 1) * size + i] -= increments_[i];
  }
}

// The lanes that a scalar filter would leave idle carry the finite differences.
void Likelihood::evaluate(const Order& order, const Point& point, ValueAndGradient& out,
                          Matrix<double>* hessian) {
  const double share = innovation_share(series_.method(), order, point.data());
  // The lagged sums are weighted by the inverse model, whose AR part is this one's MA part.
  const double stiffness = last_by_sums_ ? std::min(share, inverse_share(order, point)) : share;
  const bool central = stiffness < kStiffShare;
  const Index free = order.parameters();
  const Index count = (central ? 2 : 1) * free + 1;
  const Index rows =
      hessian ? innovations_for_hessian(order, point, count, series_.has_many_gaps()) : 0;
  write_difference_points(order, point, stiffness, central);
  evaluations_.resize(count);
  cross_.resize(count * count);
  kernels<LikelihoodKernels>().evaluate(series_.observations(), order, points_.data(), count, true,
                                        evaluations_.data(), rows, cross_.data());

  const Evaluation& here = evaluations_[0];
  last_by_sums_ = here.by_sums;
  if (series_.is_long() && !here.by_sums) count_full_pass();
  out.deviance = deviance_of(here, share);
  out.terms = here.terms;
  out.variance = here.squares / here.terms;
  out.gradient.resize(free);
  for (Index i = 0; i < free; ++i) {
    const Evaluation& to = evaluations_[i + 1];
    const Evaluation& from = evaluations_[central ? free + i + 1 : 0];
    const double rise = here.terms * 2 * (to.squares - from.squares) / (to.squares + from.squares);
    const double run = central ? 2 * increments_[i] : increments_[i];
    out.gradient[i] = (rise + (to.log_determinant - from.log_determinant)) / run;
    if (!std::isfinite(out.gradient[i])) out.deviance = kInfinity;
  }
  if (!hessian) return;
  hessian->reset(free, free);
  for (Index i = 0; i < free; ++i) {
    for (Index j = 0; j <= i; ++j)
      (*hessian)[i][j] =
          2 * cross_[(i + 1) * count + j + 1] / (out.variance * increments_[i] * increments_[j]);
  }
}

void Likelihood::evaluate_deviance(const Order& order, const Point& point, ValueAndGradient& out) {
  deviances(order, point, {&out.deviance, 1}, false);
  out.terms = evaluations_[0].terms;
  out.variance = evaluations_[0].squares / out.terms;
}

}  // namespace armaid

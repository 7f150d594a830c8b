#include "estimation/likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "correlation/product_sums.hpp"
#include "model/missing_values.hpp"
#include "numeric/blas.hpp"
#include "numeric/double_double.hpp"

namespace armaid {
namespace {

// Lagged sums this far out serve MA roots up to about 0.95, and seasonal ones up to 0.8.
Index summed_lags(Index period) { return std::max<Index>(512, 128 * period); }
constexpr Index kLongRatio = 16;  // of length to lags, from which the sums are the faster way

constexpr Index kLagsPerPass = 64;  // summing this many costs about as much as a pass of the filter

// The filter's rounding grows as the innovations' share in the variance of the AR part falls.
// Below this share the likelihood would be noise, so such models are out of bounds.
constexpr double kLeastShare = 1e-10;
// Below this share it bends so sharply that a one-sided difference misleads the optimiser.
constexpr double kStiffShare = 1e-3;

// Π (1 - r²) over the AR reflection coefficients.
double innovation_share(Method method, const Order& order, const double* point) {
  double share = 1;
  for (Index i = 0; method == Method::ml && i < order.coefficients(); ++i) {
    if (!is_moving_average(i, order)) share *= 1 - point[i] * point[i];
  }
  return share;
}

// The same over the MA ones. Past a point the sums no longer serve, and it has no more effect.
double inverse_share(const Order& order, const Point& point) {
  constexpr double kLeastBySums = 1e-7;
  double share = 1;
  for (Index i = 0; i < order.coefficients(); ++i) {
    if (is_moving_average(i, order)) share *= 1 - point[i] * point[i];
  }
  return std::max(share, kLeastBySums);
}

// Nothing, unless they are few enough to be taken as spikes. Under a repeated difference a gap
// among the first values would shift that likelihood by a constant.
std::vector<Index> sparse_gaps(const Series& x, const Survey& facts, const Differencing& by) {
  constexpr Index kValuesPerGap = 16;
  const bool shifts = facts.first_gap < by.lost() && std::max(by.d, by.D) > 1;
  if (shifts || kValuesPerGap * (x.size - facts.observed) > x.size || x.size > kMostInLanes)
    return {};
  std::vector<Index> gaps;
  for (Index t = facts.first_gap; t < x.size; ++t) {
    if (std::isnan(x[t])) gaps.push_back(t);
  }
  return gaps;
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

// Of the differences, once x is scaled.
double rounding_of(const Series& x, const Differencing& by) {
  const int doublings = static_cast<int>(by.d + by.D + 1);
  return by.lost() ? std::ldexp(x.rounding(), doublings) : 0;
}

double deviance_of(const Evaluation& e, double share) {
  const double deviance = e.terms * std::log(e.squares / e.terms) + e.log_determinant;
  return std::isfinite(deviance) && share >= kLeastShare ? deviance : kInfinity;
}

}  // namespace

Likelihood::Likelihood(const Series& x, const Differencing& by, Method method, int threads)
    : source_(x), method_(method), threads_(threads), period_(by.period) {
  const Survey facts = survey(x, threads);
  const bool gaps = facts.first_gap >= 0;
  scale_ = facts.scale();
  terms_ = facts.observed - by.lost();
  const DifferencedSeries differences(x, by, scale_);
  length_ = differences.size();
  const bool may_stream = method == Method::ml && !gaps && length_ > kMostInLanes;
  if (may_stream && !differences.is_constant(rounding_of(x, by))) {
    unstored_ = differences;
    standardise_by_sums();
    return;
  }
  store_differences(facts, by);
  if (method != Method::ml) return;
  if (gaps) {
    sparse_gaps_ = sparse_gaps(x, facts, by);
  } else if (!constant_) {
    sum_lags(summed_lags(by.period));
  }
}

void Likelihood::store_differences(const Survey& facts, const Differencing& by) {
  const bool gaps = facts.first_gap >= 0;
  if (gaps) {
    levels_ = DifferencedSeries(source_, {}, scale_).last(source_.size);
    differences_ = difference(interpolated(levels_), by);
  } else {
    differences_ = DifferencedSeries(source_, by, scale_).last(length_);
  }
  standardise_differences(by);
  if (gaps) standardise_levels(by);
}

void Likelihood::standardise_by_sums() {
  const Index wanted = summed_lags(period_);
  const LagSums sums = lag_sums_to(terms_ < kLongRatio * wanted ? 0 : wanted);
  centre_ = sums.frame.centre + sums.mean().hi;
  spread_ = std::sqrt(sums.products_about(sums.mean())[0].hi / length_);
  if (sums.max_lag() > 0) take_sums(sums);
}

void Likelihood::write(Index first, Index count, double* out) const {
  if (!unstored_) {
    std::copy_n(differences_.begin() + first, count, out);
    return;
  }
  unstored_->write(first, Output(out, count), centre_);
  scale(Output(out, count), 1 / spread_);
}

// The observed differences give the centre, unless gaps leave fewer than half of them.
void Likelihood::standardise_differences(const Differencing& by) {
  const bool gaps = !levels_.empty();
  Survey changes = gaps ? survey(difference(levels_, by)) : survey(differences_);
  if (gaps && 2 * changes.observed < terms_) changes = survey(differences_);
  const double rounding = rounding_of(source_, by);
  constant_ = changes.highest - changes.lowest <= rounding;
  centre_ = constant_ && std::fabs(changes.mean) <= rounding ? 0 : changes.mean;
  if (constant_) {
    spread_ = centre_ ? std::fabs(centre_) : 1;
  } else {
    double squares = 0;
    for (const double value : differences_) squares += (value - centre_) * (value - centre_);
    spread_ = std::sqrt(squares / differences_.size());
  }
  for (double& value : differences_) value = (value - centre_) * (1 / spread_);
}

// Takes off the trend whose differences are the centre.
void Likelihood::standardise_levels(const Differencing& by) {
  const Index size = std::ssize(levels_);
  differencing_ = by.coefficients();
  std::vector<double> trend(size, by.lost() ? levels_[0] : 0);
  for (Index t = by.lost(); t < size; ++t) {
    trend[t] = centre_;
    for (Index i = 0; i < by.lost(); ++i) trend[t] += differencing_[i] * trend[t - 1 - i];
  }
  for (Index t = 0; t < size; ++t) levels_[t] = (levels_[t] - trend[t]) / spread_;
}

LagSums Likelihood::lag_sums_to(Index lags) const {
  const SumOptions options{.threads = threads_, .engine = {}};
  return unstored_ ? lag_sums(*unstored_, lags, options) : LagSums(differences_, lags, options);
}

void Likelihood::sum_lags(Index lags) {
  if (terms_ >= kLongRatio * lags) take_sums(lag_sums_to(lags));
}

void Likelihood::take_sums(const LagSums& sums) {
  const double unit = unstored_ ? 1 / spread_ : std::ldexp(1.0, sums.frame.exponent);
  const DoubleDouble zero =
      unstored_ ? exact_sum(centre_, -sums.frame.centre) : sums.standardised(0);
  last_by_sums_ = true;
  products_.clear();
  ends_.clear();
  for (const auto value : sums.products_about(zero)) products_.push_back(value.hi * unit * unit);
  for (Index k = 0; k <= sums.max_lag(); ++k)
    ends_.push_back((sums.ends[k] - zero * (2 * sums.pairs[k])).hi * unit);
}

Observations Likelihood::observations() const {
  const bool conditional = method_ == Method::css;
  if (!levels_.empty()) {
    return {.values = levels_.data(),
            .size = std::ssize(levels_),
            .conditional = conditional,
            .gaps = true,
            .differencing = differencing_.data(),
            .lost = std::ssize(differencing_),
            .sparse_gaps = sparse_gaps_.data(),
            .sparse_count = std::ssize(sparse_gaps_),
            .interpolated = differences_.data()};
  }
  return {.values = differences_.data(),
          .size = length_,
          .conditional = conditional,
          .products = products_.data(),
          .ends = ends_.data(),
          .max_lag = std::ssize(products_) - 1,
          .source = unstored_ ? static_cast<const ValueSource*>(this) : nullptr};
}

void Likelihood::deviances(const Order& order, Values points, Output out, bool nearby) {
  evaluations_.resize(out.size());
  kernels<LikelihoodKernels>().evaluate(observations(), order, points.data(), std::ssize(out),
                                        nearby, evaluations_.data(), 0, nullptr);
  for (Index i = 0; i < std::ssize(out); ++i) {
    const double* point = &points[i * (order.coefficients() + 1)];
    out[i] = deviance_of(evaluations_[i], innovation_share(method_, order, point));
  }
}

bool Likelihood::allows_fisher_scoring() {
  if (!levels_.empty() && !scores_across_gaps_) return false;
  return has_surrogate() || length_ <= kMostInLanes;
}

void Likelihood::take_scoring_steps(std::span<ScoringStep> steps) {
  if (!allows_fisher_scoring()) return evaluate_without_steps(steps);
  const bool is_surrogate = has_surrogate();
  const Values values = is_surrogate ? surrogate() : differences();
  const ScoredSeries series{.values = values.data(),
                            .size = std::ssize(values),
                            .terms = length_,
                            .mean = is_surrogate ? tapered_mean(true) : 0};
  kernels<LikelihoodKernels>().score(series, steps.data(), std::ssize(steps));
  for (ScoringStep& step : steps) {
    const double share = innovation_share(method_, step.order, step.point);
    step.deviance = deviance_of(step.evaluation, share);
  }
}

// Orders with one seasonal part share a pass of the filter, padded with zeros.
void Likelihood::evaluate_without_steps(std::span<ScoringStep> steps) {
  while (!steps.empty()) {
    Order padded = steps[0].order;
    std::size_t count = 0;
    for (const ScoringStep& step : steps) {
      if (step.order.P != padded.P || step.order.Q != padded.Q) break;
      padded.p = std::max(padded.p, step.order.p);
      padded.q = std::max(padded.q, step.order.q);
      ++count;
    }
    std::vector<double> points, found(count);
    for (const ScoringStep& step : steps.first(count)) {
      const Point own(step.point, step.point + step.order.coefficients() + 1);
      const Point point = reshaped(own, step.order, padded);
      points.insert(points.end(), point.begin(), point.end());
    }
    deviances(padded, points, found);
    for (std::size_t i = 0; i < count; ++i) steps[i].deviance = found[i];
    steps = steps.subspan(count);
  }
}

// Once passes over the whole series have cost as much as more lags would, it is time for those.
void Likelihood::count_full_pass() {
  constexpr Index kGrowth = 4, kMostLags = Index{1} << 16;
  constexpr Index kPassesPerFft = 2;  // which sums any number of a very long series' lags
  const Index lags = std::ssize(products_) - 1;
  ++full_passes_;
  if (full_passes_ < (unstored_ ? kPassesPerFft : lags / kLagsPerPass)) return;
  full_passes_ = 0;
  if (kGrowth * lags <= kMostLags) sum_lags(kGrowth * lags);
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
    const double width = is_ar ? distance : kMaWidening * std::max(distance, 1.0 / terms_);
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
  const double share = innovation_share(method_, order, point.data());
  // The lagged sums are weighted by the inverse model, whose AR part is this one's MA part.
  const double stiffness = last_by_sums_ ? std::min(share, inverse_share(order, point)) : share;
  const bool central = stiffness < kStiffShare;
  const Index free = order.parameters();
  const Index count = (central ? 2 : 1) * free + 1;
  const bool has_many_gaps = !levels_.empty() && sparse_gaps_.empty();
  const Index rows = hessian ? innovations_for_hessian(order, point, count, has_many_gaps) : 0;
  write_difference_points(order, point, stiffness, central);
  evaluations_.resize(count);
  cross_.resize(count * count);
  kernels<LikelihoodKernels>().evaluate(observations(), order, points_.data(), count, true,
                                        evaluations_.data(), rows, cross_.data());

  const Evaluation& here = evaluations_[0];
  last_by_sums_ = here.by_sums;
  if (is_long() && !here.by_sums) count_full_pass();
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
  deviances(order, point, {&out.deviance, 1});
  out.terms = evaluations_[0].terms;
  out.variance = evaluations_[0].squares / out.terms;
}

double Likelihood::loglik(double deviance, Index terms) const {
  const double log_units = std::log(spread_) - std::log(scale_);
  const double per_term = 1 + std::log(2 * std::numbers::pi) + 2 * log_units;
  return -(deviance + terms * per_term) / 2;
}

Fit Likelihood::fit_at(const Order& order, const Point& point, const ValueAndGradient& at) const {
  Fit fit{.order = order,
          .method = method_,
          .model = model_at(point, order),
          .loglik = loglik(at.deviance, at.terms),
          .n = at.terms};
  fit.model.mean = order.constant ? (centre_ + point.back() * spread_) / scale_ : 0;
  fit.model.sigma2 = at.variance * units() * units();
  if ((at.variance > 0 && !std::isnormal(fit.model.sigma2)) || !std::isfinite(fit.model.mean)) {
    source_.reject("has a variance outside the range of a double; rescale it.");
  }
  return fit;
}

}  // namespace armaid

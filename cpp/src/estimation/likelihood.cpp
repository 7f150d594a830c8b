#include "estimation/likelihood.hpp"

#include <algorithm>
#include <numbers>

#include "armaid/correlation/lag_sums.hpp"
#include "model/missing_values.hpp"

namespace armaid {
namespace {

// Lagged sums this far out serve MA roots up to about 0.95, and seasonal ones up to 0.8.
Index summed_lags(Index period) { return std::max<Index>(512, 128 * period); }
constexpr Index kLongRatio = 16;  // of length to lags, from which the sums are the faster way

constexpr Index kLagsPerPass = 64;
constexpr Index kMostScored = Index{1} << 19;  // values, each of which takes a vector of memory

// The filter's rounding grows as the innovations' share in the variance of the AR part falls.
// Below this share the likelihood would be noise, so such models are out of bounds.
constexpr double kLeastShare = 1e-10;
// Below this share it bends so sharply that a one-sided difference misleads the climb.
constexpr double kStiffShare = 1e-3;

double innovation_share(Method method, const Order& order, const double* point) {
  double share = 1;
  for (Index i = 0; method == Method::ml && i < order.coefficients(); ++i) {
    if (!is_moving_average(i, order)) share *= 1 - point[i] * point[i];
  }
  return share;
}

// Nothing, unless they are few enough to be taken as spikes. Under a repeated difference a gap
// among the first values would shift that likelihood by a constant.
std::vector<Index> sparse_gaps(const Series& x, const Survey& facts, const Differencing& by) {
  constexpr Index kValuesPerGap = 16;
  const bool shifts = facts.first_gap < by.lost() && std::max(by.d, by.D) > 1;
  if (shifts || kValuesPerGap * (x.size - facts.observed) > x.size || x.size > kMostScored)
    return {};
  std::vector<Index> gaps;
  for (Index t = facts.first_gap; t < x.size; ++t) {
    if (std::isnan(x[t])) gaps.push_back(t);
  }
  return gaps;
}

double deviance_of(const Evaluation& e, double share) {
  const double deviance = e.terms * std::log(e.squares / e.terms) + e.log_determinant;
  return std::isfinite(deviance) && share >= kLeastShare ? deviance : kInfinity;
}

}  // namespace

Likelihood::Likelihood(const Series& x, const Differencing& by, Method method, int threads)
    : source_(x), method_(method), threads_(threads) {
  const Survey facts = survey(x);
  const bool gaps = facts.first_gap >= 0;
  scale_ = facts.scale();
  terms_ = facts.observed - by.lost();
  std::vector<double> values = x.to_vector();
  for (double& value : values) value *= scale_;
  if (gaps) {
    levels_ = values;
    values = interpolated(std::move(values));
  }
  differences_ = difference(std::move(values), by);

  Survey changes = survey(gaps ? Series(difference(levels_, by)) : Series(differences_));
  if (gaps && 2 * changes.observed < terms_) changes = survey(differences_);
  const double rounding =
      by.lost() ? std::ldexp(x.rounding(), static_cast<int>(by.d + by.D + 1)) : 0;
  constant_ = changes.highest - changes.lowest <= rounding;
  centre_ = constant_ && std::fabs(changes.mean) <= rounding ? 0 : changes.mean;
  double squares = 0;
  for (const double value : differences_) squares += (value - centre_) * (value - centre_);
  spread_ = !constant_ ? std::sqrt(squares / differences_.size())
            : centre_  ? std::fabs(centre_)
                       : 1;
  for (double& value : differences_) value = (value - centre_) * (1 / spread_);

  if (gaps) {
    differencing_ = by.coefficients();
    std::vector<double> trend(levels_.size(),
                              by.lost() ? levels_[0] : 0);  // its differences are the centre
    for (Index t = by.lost(); t < x.size; ++t) {
      trend[t] = centre_;
      for (Index i = 0; i < by.lost(); ++i) trend[t] += differencing_[i] * trend[t - 1 - i];
    }
    for (Index t = 0; t < x.size; ++t) levels_[t] = (levels_[t] - trend[t]) / spread_;
    if (method == Method::ml) sparse_gaps_ = sparse_gaps(x, facts, by);
  } else if (method == Method::ml && !constant_) {
    sum_lags(summed_lags(by.period));
  }
}

void Likelihood::sum_lags(Index lags) {
  if (terms_ < kLongRatio * lags) return;
  const LagSums sums(differences_, lags, {threads_, false, {}});
  const double unit = std::ldexp(1.0, sums.frame.exponent), zero = sums.standardised(0);
  products_.clear();
  ends_.clear();
  for (const auto value : sums.products_about(zero)) products_.push_back(value.hi * unit * unit);
  for (Index k = 0; k <= lags; ++k)
    ends_.push_back((sums.ends[k].hi - 2 * zero * sums.pairs[k]) * unit);
}

std::vector<double> Likelihood::autocorrelations(Index max_lag, bool constant) const {
  std::vector<double> rho(max_lag + 1);
  const double mean = start_mean(constant);
  if (max_lag < std::ssize(products_)) {
    for (Index k = 0; k <= max_lag; ++k)
      rho[k] = products_[k] - mean * (ends_[k] - mean * (terms_ - k));
  } else {
    const LagSums sums(differences_, max_lag, {threads_, false, {}});
    std::ranges::transform(sums.products_about(sums.standardised(mean)), rho.begin(),
                           &DoubleDouble::hi);
  }
  for (Index k = max_lag; k >= 0; --k) rho[k] /= rho[0];
  return rho;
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
          .size = std::ssize(differences_),
          .conditional = conditional,
          .products = products_.data(),
          .ends = ends_.data(),
          .max_lag = std::ssize(products_) - 1};
}

void Likelihood::deviances(const Order& order, Values points, Output out, bool nearby) {
  evaluations_.resize(out.size());
  kernels<LikelihoodKernels>().evaluate(observations(), order, points.data(), std::ssize(out),
                                        nearby, evaluations_.data(), 0, nullptr);
  for (Index i = 0; i < std::ssize(out); ++i)
    out[i] = deviance_of(evaluations_[i],
                         innovation_share(method_, order, &points[i * (order.coefficients() + 1)]));
}

bool Likelihood::allows_fisher_scoring() const {
  return !is_long() && terms_ <= kMostScored && levels_.empty();
}

void Likelihood::take_scoring_steps(std::span<ScoringStep> probes) {
  if (!allows_fisher_scoring()) return probe_without_steps(probes);
  kernels<LikelihoodKernels>().score(observations(), probes.data(), std::ssize(probes));
  for (ScoringStep& probe : probes)
    probe.deviance =
        deviance_of(probe.evaluation, innovation_share(method_, probe.order, probe.point));
}

// Orders with one seasonal part share a pass of the filter, padded with zeros.
void Likelihood::probe_without_steps(std::span<ScoringStep> probes) {
  while (!probes.empty()) {
    Order padded = probes[0].order;
    std::vector<double> points, found;
    for (const ScoringStep& probe : probes) {
      if (probe.order.P != padded.P || probe.order.Q != padded.Q) break;
      padded.p = std::max(padded.p, probe.order.p);
      padded.q = std::max(padded.q, probe.order.q);
      found.emplace_back();
    }
    for (const ScoringStep& probe : probes.first(found.size())) {
      const Point own(probe.point, probe.point + probe.order.coefficients() + 1);
      const Point point = reshaped(own, probe.order, padded);
      points.insert(points.end(), point.begin(), point.end());
    }
    deviances(padded, points, found);
    for (std::size_t i = 0; i < found.size(); ++i) probes[i].deviance = found[i];
    probes = probes.subspan(found.size());
  }
}

// The point, then a step in each parameter, and for central differences then each step back.
void Likelihood::lay_out_steps(const Order& order, const Point& point, double share, bool central) {
  const Index free = order.parameters(), size = std::ssize(point);
  const double clearance = ma_clearance(point, order);
  const double step = std::clamp(std::sqrt(1e-15 / share), 1e-7, 1e-3);  // the root of the rounding
  points_.clear();
  for (Index row = 0; row <= (central ? 2 : 1) * free; ++row)
    points_.insert(points_.end(), point.begin(), point.end());
  steps_.resize(free);
  for (Index i = 0; i < free; ++i) {
    // The likelihood sharpens towards a bound, down to a width of 1/n at an MA one, where it
    // sharpens in the mean too.
    const bool is_mean = i + 1 == size, is_ar = !is_mean && !is_moving_average(i, order);
    const double distance = is_mean ? clearance : 1 - std::fabs(point[i]);
    const double width = is_ar ? distance : 10 * std::max(distance, 1.0 / terms_);
    double length = step * std::clamp(100 * width, is_mean ? 0.0 : 0.01, 1.0);
    if (central && is_ar) length = std::min(length, distance / 8);
    double& moved = points_[(i + 1) * size + i];
    moved += point[i] > 0 && !is_mean ? -length : length;
    steps_[i] = moved - point[i];
    if (central) points_[(free + i + 1) * size + i] -= steps_[i];
  }
}

// The lanes that a scalar filter would leave idle carry the finite differences.
void Likelihood::evaluate(const Order& order, const Point& point, ValueAndGradient& out,
                          Matrix<double>* curvature) {
  const double share = innovation_share(method_, order, point.data());
  const bool central = share < kStiffShare;
  const Index free = order.parameters(), count = (central ? 2 : 1) * free + 1;
  // A hundred innovations show the curvature, once they have outlasted the MA part's memory.
  const double memory = std::min(2 / std::fabs(ma_clearance(point, order)), 0x1p20 / count);
  const Index rows = 96 + 4 * order.period + static_cast<Index>(memory);
  lay_out_steps(order, point, share, central);
  evaluations_.resize(count);
  cross_.resize(count * count);
  kernels<LikelihoodKernels>().evaluate(observations(), order, points_.data(), count, true,
                                        evaluations_.data(), curvature ? rows : 0, cross_.data());

  const Evaluation& here = evaluations_[0];
  // Once passes over the whole series have cost as much as more lags would, it is time for those.
  const Index lags = std::ssize(products_) - 1;
  if (is_long() && !here.by_sums && ++full_passes_ == lags / kLagsPerPass) sum_lags(4 * lags);
  out.deviance = deviance_of(here, share);
  out.terms = here.terms;
  out.variance = here.squares / here.terms;
  out.gradient.resize(free);
  for (Index i = 0; i < free; ++i) {
    const Evaluation &to = evaluations_[i + 1], &from = evaluations_[central ? free + i + 1 : 0];
    const double rise = here.terms * 2 * (to.squares - from.squares) / (to.squares + from.squares);
    const double run = central ? 2 * steps_[i] : steps_[i];
    out.gradient[i] = (rise + (to.log_determinant - from.log_determinant)) / run;
    if (!std::isfinite(out.gradient[i])) out.deviance = kInfinity;
  }
  if (!curvature) return;
  curvature->reset(free, free);
  for (Index i = 0; i < free; ++i) {
    for (Index j = 0; j <= i; ++j)
      (*curvature)[i][j] =
          2 * cross_[(i + 1) * count + j + 1] / (out.variance * steps_[i] * steps_[j]);
  }
}

double Likelihood::loglik(double deviance, Index terms) const {
  return -(deviance + terms * (1 + std::log(2 * std::numbers::pi) +
                               2 * (std::log(spread_) - std::log(scale_)))) /
         2;
}

Fit Likelihood::fit_at(const Order& order, const Point& point,
                       const ValueAndGradient& slope) const {
  Fit fit{order,      method_, model_at(point, order), {}, loglik(slope.deviance, slope.terms),
          slope.terms};
  fit.model.mean = order.constant ? (centre_ + point.back() * spread_) / scale_ : 0;
  fit.model.sigma2 = slope.variance * units() * units();
  if ((slope.variance > 0 && !std::isnormal(fit.model.sigma2)) || !std::isfinite(fit.model.mean)) {
    source_.reject("has a variance outside the range of a double; rescale it.");
  }
  return fit;
}

}  // namespace armaid

#include "ensemble/member_search.hpp"

#include <algorithm>

#include "armaid/model/forecast.hpp"
#include "estimation/standard_errors.hpp"

namespace armaid {
namespace {

constexpr Index kLeastForExactness = 4;  // differences
constexpr Index kValuesPerTerm = 10;
// From this many values on, larger orders pay, and scouts alone may choose among them.
constexpr Index kAmpleValues = 200;
constexpr int kMostHeatSteps = 10;  // further ones only creep along a ridge
constexpr Index kDearPeriod = 60;   // past this, the exact likelihood is too dear to climb

// In a handful of values, AICc has no room for any model.
Criterion criterion_for(const Response& y) {
  return survey(y.values).observed - std::ssize(y.regressors) < 8 ? Criterion::aic
                                                                  : Criterion::aicc;
}

}  // namespace

Heat::Heat(const Response& y, const Fit& effects, const Differencing& by, Index given)
    : y_(y),
      effects_(effects),
      by_(by),
      given_(given),
      errors_(y, effects),
      likelihood_(errors_.values, by, Method::ml, 1) {
  Order bare{.d = by.d, .D = by.D, .period = by.period, .constant = by.d + by.D < 2};
  if (!likelihood_.is_constant()) {
    sketch(space_around(bare));
  } else if (!by.lost() || likelihood_.size() >= kLeastForExactness) {
    bare.constant = !by.lost() || !likelihood_.is_zero();
    best_ = {.fit = exact_fit(likelihood_, bare)};
  }
}

SearchSpace Heat::space_around(Order largest) const {
  const Index n = likelihood_.size() - effects_.design.columns();
  const Index most = std::max<Index>(n / kValuesPerTerm, n >= 6);
  largest.p = std::min<Index>(most, n < kAmpleValues ? 3 : 5);
  largest.q = std::min<Index>(most, n < kAmpleValues ? 2 : 3);
  largest.Q = by_.period && n > by_.period + 1;
  largest.P = largest.Q && !by_.D;
  return {
      .largest = largest, .most_coefficients = most + largest.Q, .criterion = criterion_for(y_)};
}

void Heat::sketch(const SearchSpace& space) {
  Search& search = search_.emplace(likelihood_, space);
  if (likelihood_.size() >= kAmpleValues && likelihood_.can_scout()) {
    search.screen();
    search.scout_further();
    scouted_ = climb_from_best_scout();
    if (scouted_) return;
  }
  Order order = search.sketch();
  order.Q = std::max(order.Q, by_.D * space.largest.Q);
  search.fit_order(order);
  // Exponential smoothing, or about a mean its stationary kin, is seldom far from the best.
  order.p = std::min<Index>(by_.d == 0, space.largest.p);
  order.q = std::min<Index>(1, space.largest.q);
  search.fit_order(order);
  if (search.best_score() < kInfinity) take(search.best_order(), search.best_peak());
}

bool Heat::climb_from_best_scout() {
  const double tolerance = by_.period > kDearPeriod ? kInfinity : 0.5;
  const auto [order, point] = search_->best_scout();
  const Peak peak =
      Optimiser(likelihood_)
          .climb(order, point, {.tolerance = tolerance, .most_steps = kMostHeatSteps});
  if (peak.outcome != Outcome::failed) take(order, peak);
  return peak.outcome != Outcome::failed;
}

void Heat::take(const Order& order, const Peak& peak) {
  best_ = {.fit = likelihood_.fit_at(order, peak.point, peak.slope), .point = peak.point};
}

std::vector<Entrant> Heat::entrants() {
  std::vector<Entrant> found;
  for (const std::optional<Draft>& draft : {best_, without_drift()}) {
    if (const std::optional<Fit> fit = draft ? with_effects(*draft) : std::nullopt)
      found.push_back({.fit = *fit, .score = score_of(*fit)});
  }
  return found;
}

std::optional<Draft> Heat::without_drift() {
  if (!best_ || best_->is_exact() || by_.d + by_.D != 1) return {};
  Order order = best_->fit.order;
  order.constant = false;
  Point start = best_->point;
  for (double& value : start) value = scouted_ ? value : std::clamp(value, -0.95, 0.95);
  start.back() = likelihood_.start_mean(false);
  const Peak peak = Optimiser(likelihood_).climb(order, start, {scouted_ ? kInfinity : kRoughly});
  if (peak.outcome == Outcome::failed) return {};
  return Draft{.fit = likelihood_.fit_at(order, peak.point, peak.slope), .point = peak.point};
}

// The caller's regressors are estimated again under each model.
std::optional<Fit> Heat::with_effects(Draft draft) const {
  if (!y_.regressors.empty() && !draft.is_exact()) {
    if (!has_independent_regressors(y_, draft.fit.order)) return {};
    draft = refit(y_, effects_.design, draft.fit.order, std::move(draft.point), 1.0);
    return draft.has_failed() ? std::nullopt : std::optional(draft.fit);
  }
  draft.fit.design = effects_.design;
  draft.fit.beta = effects_.beta;
  return draft.fit;
}

// The likelihood of the later values is that of all of them over that of the first. An outlier
// pays for its place as well as for its size.
double Heat::score_of(const Fit& fit) const {
  constexpr Index kForItsPlace = 3;
  if (fit.loglik == kInfinity) return -kInfinity;
  Innovations head{.residuals = {}, .loglik = 0, .n = 0};
  if (given_ > by_.lost())
    head = innovations(Errors(y_, fit).values.slice(0, given_), {fit.order, fit.method, fit.model});
  const Index parameters = fit.parameters() + kForItsPlace * std::ssize(fit.design.outliers);
  return penalty(criterion_for(y_), parameters, fit.n - head.n) - 2 * (fit.loglik - head.loglik);
}

}  // namespace armaid

#include "ensemble/member_search.hpp"

#include <algorithm>

#include "armaid/model/forecast.hpp"
#include "estimation/standard_errors.hpp"
#include "orders/budget.hpp"
#include "regarima/conditional_likelihood.hpp"

namespace armaid {
namespace {

constexpr Index kLeastForExactness = 4;  // differences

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

MemberSearch::MemberSearch(const Response& y, const Fit& effects, const Differencing& by,
                           Index given)
    : y_(y),
      effects_(effects),
      by_(by),
      given_(given),
      errors_(y, effects),
      likelihood_(errors_.values, by, Method::ml, 1) {
  Order bare{.d = by.d, .D = by.D, .period = by.period, .constant = by.d + by.D < 2};
  if (!likelihood_.is_constant()) {
    coarse_search(space_around(bare));
  } else if (!by.lost() || likelihood_.size() >= kLeastForExactness) {
    bare.constant = !by.lost() || !likelihood_.is_zero();
    best_ = {.fit = exact_fit(likelihood_, bare)};
  }
}

SearchSpace MemberSearch::space_around(Order largest) const {
  const Index n = likelihood_.size() - effects_.design.columns();
  const Index most = affordable_coefficients(n);
  largest.p = std::min<Index>(most, n < kAmpleValues ? 3 : 5);
  largest.q = std::min<Index>(most, n < kAmpleValues ? 2 : 3);
  largest.Q = by_.period && n > by_.period + 1;
  largest.P = largest.Q && !by_.D;
  return {
      .largest = largest, .most_coefficients = most + largest.Q, .criterion = criterion_for(y_)};
}

void MemberSearch::coarse_search(const SearchSpace& space) {
  OrderSearch& search = search_.emplace(likelihood_, space);
  if (likelihood_.size() >= kAmpleValues && likelihood_.allows_fisher_scoring()) {
    search.screening().screen_grid();
    search.approximate_stepwise_search();
    scouted_ = climb_from_best_scout();
    if (scouted_) return;
  }
  Order order = search.coarse_search();
  order.Q = std::max(order.Q, by_.D * space.largest.Q);
  search.fit_order(order);
  // Exponential smoothing, or about a mean its stationary kin, is seldom far from the best.
  order.p = std::min<Index>(by_.d == 0, space.largest.p);
  order.q = std::min<Index>(1, space.largest.q);
  search.fit_order(order);
  if (search.best_score() < kInfinity) take(search.best_order(), search.best_optimum());
}

bool MemberSearch::climb_from_best_scout() {
  const double tolerance = by_.period > kDearPeriod ? kInfinity : 0.5;
  const Order order = search_->screening().best_order();
  const Point point = search_->screening().best_point(order);
  const Optimum optimum =
      Optimiser(likelihood_)
          .minimise(order, point, {.tolerance = tolerance, .most_steps = kMostHeatSteps});
  if (optimum.termination != Termination::failed) take(order, optimum);
  return optimum.termination != Termination::failed;
}

void MemberSearch::take(const Order& order, const Optimum& optimum) {
  best_ = {.fit = likelihood_.fit_at(order, optimum.point, optimum.value), .point = optimum.point};
}

std::vector<CandidateMember> MemberSearch::entrants() {
  std::vector<CandidateMember> found;
  for (const std::optional<PreliminaryFit>& preliminary : {best_, without_drift()}) {
    if (const std::optional<Fit> fit = preliminary ? with_effects(*preliminary) : std::nullopt)
      found.push_back({.fit = *fit, .score = score_of(*fit)});
  }
  return found;
}

std::optional<PreliminaryFit> MemberSearch::without_drift() {
  if (!best_ || best_->is_exact() || by_.d + by_.D != 1) return {};
  Order order = best_->fit.order;
  order.constant = false;
  Point start = best_->point;
  for (double& value : start) value = scouted_ ? value : std::clamp(value, -0.95, 0.95);
  start.back() = likelihood_.start_mean(false);
  const Optimum optimum =
      Optimiser(likelihood_).minimise(order, start, {scouted_ ? kInfinity : kRoughTolerance});
  if (optimum.termination == Termination::failed) return {};
  return PreliminaryFit{.fit = likelihood_.fit_at(order, optimum.point, optimum.value),
                        .point = optimum.point};
}

// The caller's regressors are estimated again under each model.
std::optional<Fit> MemberSearch::with_effects(PreliminaryFit preliminary) const {
  if (!y_.regressors.empty() && !preliminary.is_exact()) {
    if (!has_independent_regressors(y_, preliminary.fit.order)) return {};
    preliminary =
        refit(y_, effects_.design, preliminary.fit.order, std::move(preliminary.point), 1.0);
    return preliminary.has_failed() ? std::nullopt : std::optional(preliminary.fit);
  }
  preliminary.fit.design = effects_.design;
  preliminary.fit.beta = effects_.beta;
  return preliminary.fit;
}

// The likelihood of the later values is that of all of them over that of the first. An outlier
// pays for its place as well as for its size.
double MemberSearch::score_of(const Fit& fit) const {
  constexpr Index kForItsPlace = 3;
  if (fit.loglik == kInfinity) return -kInfinity;
  const auto [loglik, terms] = conditional_likelihood(y_, fit, given_);
  const Index parameters = fit.parameters() + kForItsPlace * std::ssize(fit.design.outliers);
  return penalty(criterion_for(y_), parameters, terms) - 2 * loglik;
}

}  // namespace armaid

#include "identify/fixed_differencing_search.hpp"

#include <algorithm>
#include <utility>

#include "armaid/model/forecast.hpp"
#include "estimation/regression_fit.hpp"
#include "estimation/standard_errors.hpp"
#include "orders/budget.hpp"

namespace armaid {
namespace {

// If a new β gains this much deviance, the orders were ranked on the wrong errors.
constexpr double kStale = 2;

// An AR root that runs to the unit circle, and takes the variance with it, has found a formula or a
// coincidence. It is a formula only if it holds for many more moves than the model looks back over.
bool is_exact_by_chance(const Fit& fit, const Series& z, double spread) {
  constexpr double kVanishing = 1e-2;  // of the differences' deviation
  constexpr Index kMovesPerLag = 4;
  if (fit.model.ar_degree() == 0 || std::sqrt(fit.model.sigma2) > kVanishing * spread) return false;
  const auto is_move = [&](double change) { return std::fabs(change) > kVanishing * spread; };
  const Index moves =
      std::ranges::count_if(difference(z.to_vector(), fit.order.differencing()), is_move);
  return moves < kMovesPerLag * fit.model.ar_degree() && (!fit.converged || fit.order.D);
}

}  // namespace

FixedDifferencingSearch::FixedDifferencingSearch(const Response& y, const Fit& effects,
                                                 const Differencing& by,
                                                 const IdentifyOptions& options)
    : y_(y), options_(options), by_(by) {
  constexpr int kMostTurns = 3;
  search_errors_of(effects);
  for (int turn = 1; !has_settled_beta() && turn < kMostTurns; ++turn)
    search_errors_of(leader_.fit);
}

void FixedDifferencingSearch::complete() {
  if (std::exchange(complete_, true) || leader_.is_exact()) return;
  const PreliminaryFit sketched = leader_;
  stepwise_search();
  if (leader_.fit.order == sketched.fit.order && !sketched.fit.beta.empty()) {
    leader_ = sketched;
  } else if (!has_settled_beta()) {
    search_errors_of(leader_.fit);
    has_settled_beta();
  }
}

// Estimates β under the leader. False if it moves so far that the search must be run again.
bool FixedDifferencingSearch::has_settled_beta() {
  leader_.fit.design = effects_.design;
  if (effects_.design.columns() == 0) return true;
  const double with_old_beta = leader_.fit.loglik;
  leader_ = refit(y_, effects_.design, leader_.fit.order, leader_.point);
  if (!leader_.is_exact()) return !(2 * (leader_.fit.loglik - with_old_beta) > kStale);
  notes_ = {"The regression leaves no error, so no AR or MA term was tried."};
  return true;
}

void FixedDifferencingSearch::search_errors_of(const Fit& effects) {
  effects_ = effects;
  search_.reset();

  const Series& z = errors_.emplace(y_, effects).values;
  const Index n = survey(z).observed - by_.lost() - effects.design.columns();
  SearchSpace space = affordable_space(options_, by_, n);
  notes_ = budget_notes(options_, by_, n);
  Order bare{.d = by_.d, .D = by_.D, .period = space.largest.period, .constant = true};
  if (space.either_constant) space.either_constant = has_independent_regressors(y_, bare);
  Likelihood& likelihood =
      likelihood_.emplace(z, bare.differencing(), Method::ml, options_.threads);
  if (likelihood.is_constant()) {
    notes_ = {by_.lost() ? "The differenced series is constant, so no AR or MA term was tried."
                         : "The series is constant, so no AR or MA term was tried."};
    bare.constant = options_.constant.value_or(!by_.lost() || !likelihood.is_zero());
    if (bare.constant || likelihood.is_zero()) {
      leader_ = {.fit = exact_fit(likelihood, bare)};
      return;
    }
    space.largest = bare;
    space.either_constant = false;
  }
  space_ = with_likely_constant(space, likelihood);
  search_space();
}

void FixedDifferencingSearch::search_space() {
  const Order first = search_.emplace(*likelihood_, space_).coarse_search();
  hints_ = {{"Hannan-Rissanen", first.p, first.q}};
  complete_ ? stepwise_search() : take_leader();
}

void FixedDifferencingSearch::stepwise_search() {
  search_->stepwise_search();
  if (options_.exhaustive) search_->exhaustive_search();
  take_leader();
}

void FixedDifferencingSearch::take_leader() {
  const Likelihood& likelihood = *likelihood_;
  const OrderSearch& search = *search_;
  const Order& order = search.best_order();
  const Optimum& optimum = search.best_optimum();
  leader_ = {.fit = likelihood.fit_at(order, optimum.point, optimum.value), .point = optimum.point};
  leader_.fit.converged = optimum.termination == Termination::converged;
  const double cost = penalty(options_.criterion, order, likelihood.size());
  handicap_ = search.best_score() - optimum.value.deviance - cost;
  if (!is_exact_by_chance(leader_.fit, errors_->values, likelihood.units())) return;
  (order.P ? space_.largest.P : space_.largest.p) = 0;
  search_space();
}

// The likelihood of the later values is that of all of them over that of the first.
FixedDifferencingSearch::Standing FixedDifferencingSearch::standing(Index given) const {
  const Fit& fit = leader_.fit;
  double loglik = fit.loglik;
  Index terms = fit.n;
  if (given > by_.lost() && !leader_.is_exact()) {
    const RegressionErrors z(y_, fit);
    const Fit of_errors{.order = fit.order, .model = fit.model};
    const Innovations head = innovations(z.values.slice(0, given), of_errors);
    loglik -= head.loglik;
    terms -= head.n;
  }
  const double cost = penalty(options_.criterion, fit.parameters(), terms);
  return {.score = cost + handicap_ - 2 * loglik, .terms = terms};
}

// Zero is no credible level for data of one sign, and means nothing in a transform or a regression.
bool FixedDifferencingSearch::mean_may_go() const {
  if (options_.constant || by_.lost() || likelihood_->size() <= 3) return false;
  const Survey facts = survey(y_.values);
  return facts.lowest < 0 && facts.highest > 0 && leader_.fit.design.is_plain();
}

void FixedDifferencingSearch::finish(Identification& result) {
  const Design& design = leader_.fit.design;
  if (leader_.is_exact()) {
    result.fit = leader_.fit;
    result.candidates = {{leader_.fit.order, -kInfinity, 1, Rejection::none}};
  } else if (design.columns() == 0) {
    search_->refine(mean_may_go());
    result.fit = fit_with_errors(*likelihood_, search_->best_order(), search_->best_optimum());
    result.candidates = search_->candidates();
  } else {
    RegressionLikelihood regression(y_, design, leader_.fit.order, Method::ml, options_.threads);
    result.fit = fit_regression(y_, regression, leader_.fit.order, {&leader_.point, 1});
    result.candidates = search_->candidates();
    // The others were fitted with β fixed, and keep their distance from the leader.
    const double shift = result.fit.score(options_.criterion) - result.candidates[0].score;
    for (Candidate& candidate : result.candidates) candidate.score += shift;
  }
  result.fit.design.power = y_.power;
  result.period = by_.period;
  result.evidence.hints = hints_;
  for (const std::string& note : notes_) result.evidence.notes.push_back(note);
}

}  // namespace armaid

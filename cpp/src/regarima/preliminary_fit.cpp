#include "regarima/preliminary_fit.hpp"

#include "armaid/model/forecast.hpp"
#include "estimation/regression_fit.hpp"
#include "orders/budget.hpp"
#include "orders/order_search.hpp"
#include "regarima/differencing_tests.hpp"

namespace armaid {

Design without_column(Design design, Index column) {
  column -= design.regressors;
  for (bool* effect : {&design.calendar.working_days, &design.calendar.easter}) {
    if (!*effect || column-- > 0) continue;
    *effect = false;
    return design;
  }
  for (auto season = design.seasons.begin(); season != design.seasons.end(); ++season) {
    auto& harmonics = season->harmonics;
    if (column < 2 * std::ssize(harmonics)) {
      harmonics.erase(harmonics.begin() + column / 2);
      if (harmonics.empty()) design.seasons.erase(season);
      return design;
    }
    column -= 2 * std::ssize(harmonics);
  }
  design.outliers.erase(design.outliers.begin() + column);
  return design;
}

bool has_independent_regressors(const Response& y, const Order& shape) {
  if (y.regressors.empty()) return true;
  return !RegressionLikelihood(y, {.regressors = std::ssize(y.regressors)}, shape)
              .redundant_column();
}

PreliminaryFit refit(const Response& y, Design design, const Order& order, Point point,
                     double tolerance) {
  RegressionLikelihood regression(y, design, order);
  if (const std::optional<Index> redundant = regression.redundant_column()) {
    if (*redundant < design.regressors) regression.reject_redundant_column();
    return refit(y, without_column(std::move(design), *redundant), order, std::move(point),
                 tolerance);
  }
  if (regression.is_exact()) {
    const Order bare{
        .d = order.d, .D = order.D, .period = order.period, .constant = order.constant};
    return {.fit = exact_fit(y, regression, bare)};
  }
  Optimum optimum = regression.minimise(order, std::move(point), tolerance);
  Fit fit = regression.fit_at(order, model_at(optimum.point, order), optimum.value);
  fit.converged = optimum.termination == Termination::converged;
  return {.fit = std::move(fit), .point = std::move(optimum.point)};
}

PreliminaryFit first_draft(const Response& y, Design design, const IdentifyOptions& options) {
  Order shape{.constant = true};
  if (design.columns() == 0) return {.fit = {.order = shape}};
  // A caller who wants no constant may have brought one.
  if (options.constant == false) shape.constant = has_independent_regressors(y, shape);
  return refit(y, std::move(design), shape, {0}, kBetaAlone);
}

PreliminaryFit pilot(const Response& y, const Fit& effects, const Differencing& by,
                     const IdentifyOptions& options, double tolerance) {
  const RegressionErrors z(y, effects);

  SearchSpace space = affordable_space(options, by, survey(z.values).observed - by.lost());
  Likelihood likelihood(z.values, space.largest.differencing(), Method::ml, options.threads);
  Order order{.d = by.d, .D = by.D, .period = space.largest.period};
  Point start{0};
  if (!likelihood.is_constant()) {
    OrderSearch search(likelihood, with_likely_constant(space, likelihood));
    OrderScreening& screening = search.screening();
    order = screening.screen_grid();
    start = screening.starting_values().at(order);
    if (tolerance == kBetaAlone) {
      order = screening.best_order();
      start = screening.best_point(order);
    }
  }
  order.constant = options.constant.value_or(by.d + by.D <= 1);
  if (!options.constant && by.lost() && !has_independent_regressors(y, order))
    order.constant = false;
  return refit(y, effects.design, order, std::move(start), tolerance);
}

Differencing tested_differencing(const Response& y, const Fit& effects,
                                 const IdentifyOptions& options, Evidence& evidence) {
  const RegressionErrors z(y, effects);
  Differencing by = choose_differencing(z.values, survey(z.values), options, evidence);
  const auto is_possible = [&](Index d, Index D) {
    const bool constant = options.constant.value_or(false);
    return has_independent_regressors(y,
                                      {.d = d, .D = D, .period = by.period, .constant = constant});
  };
  constexpr const char* kReason = "a regressor would not survive another difference";
  for (; !options.D && by.D > 0 && !is_possible(options.d.value_or(0), by.D); --by.D)
    evidence.D = kReason;
  for (; !options.d && by.d > 0 && !is_possible(by.d, by.D); --by.d) evidence.d = kReason;
  return by;
}

}  // namespace armaid

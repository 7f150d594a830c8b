#include "regarima/pilot.hpp"

#include "estimation/likelihood.hpp"
#include "estimation/optimiser.hpp"
#include "orders/budget.hpp"
#include "orders/screening.hpp"
#include "regarima/differencing_tests.hpp"
#include "regarima/fourier_terms.hpp"

namespace armaid {
namespace {

enum class PilotStart { hannan_rissanen, best_approximate_fit };

struct OrderAndPoint {
  Order order;
  Point point;
};

OrderAndPoint screened_order(const Series& z, const Differencing& by, const SearchOptions& options,
                             PilotStart start) {
  const SearchSpace affordable =
      affordable_space(options.orders, by, survey(z).observed - by.lost());
  const Differencing differencing = affordable.largest.differencing();
  Likelihood likelihood(z, differencing, Method::ml, options.threads);
  if (likelihood.series().is_constant()) return {without_arma_terms(differencing, false), {0}};

  const SearchSpace space = with_likely_constant(affordable, likelihood.series());
  ApproximateLikelihood approximate(likelihood.series(), likelihood);
  OrderScreening screening(approximate, space);
  const Order suggested = screening.screen_grid();
  if (start == PilotStart::hannan_rissanen)
    return {suggested, screening.starting_values().at(suggested)};
  const Order best = screening.best_order();
  return {best, screening.best_point(best)};
}

PreliminaryFit fit_screened_order(const Response& y, const Fit& effects, const Differencing& by,
                                  const SearchOptions& options, PilotStart start,
                                  double tolerance) {
  auto [order, point] = screened_order(RegressionErrors(y, effects).values, by, options, start);
  order.constant = options.orders.constant.value_or(by.d + by.D <= 1);
  if (!options.orders.constant && by.lost() && !has_independent_regressors(y, order))
    order.constant = false;
  return refit(y, effects.design, order, std::move(point), tolerance);
}

}  // namespace

PreliminaryFit initial_fit(const Response& y, const Seasons& seasons,
                           const SearchOptions& options) {
  Design design{.power = y.power,
                .regressors = std::ssize(y.regressors),
                .seasons = first_harmonics(seasons, y.values.size)};
  if (options.calendar)
    design.calendar = {.months = *options.calendar, .working_days = true, .easter = true};
  return least_squares_fit(y, std::move(design), options.orders.constant);
}

PreliminaryFit pilot_fit(const Response& y, const Seasons& seasons, const SearchOptions& options) {
  const Fit effects = initial_fit(y, seasons, options).fit;
  const Differencing by = test_differencing(y, effects, options).differencing;
  // The approximate fits of a long series leave the exact one little to do.
  const PilotStart start =
      y.values.size < kLongSample ? PilotStart::hannan_rissanen : PilotStart::best_approximate_fit;
  return fit_screened_order(y, effects, by, options, start, tolerance_for_effects(y));
}

PreliminaryFit approximate_pilot_fit(const Response& y, const Fit& effects, const Differencing& by,
                                     const SearchOptions& options) {
  return fit_screened_order(y, effects, by, options, PilotStart::best_approximate_fit, kNoSteps);
}

}  // namespace armaid

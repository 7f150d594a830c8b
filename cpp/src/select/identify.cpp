#include "armaid/select/identify.hpp"

#include <algorithm>
#include <numeric>

#include "model/estimates.hpp"
#include "select/differencing.hpp"
#include "select/orders.hpp"

namespace armaid {
namespace {

constexpr Index kFewestDistinct = 3;

// Whether all but one or two values are the same.
bool is_nearly_constant(const Series& x, Index observed) {
  if (observed < 2 * kFewestDistinct + 2) return false;
  for (Index guess = 0, tried = 0; tried < kFewestDistinct; ++guess) {
    if (std::isnan(x[guess])) continue;
    Index others = 0;
    for (Index t = 0; t < x.size && others < kFewestDistinct; ++t)
      others += x[t] < x[guess] || x[t] > x[guess];
    if (others < kFewestDistinct) return others > 0;
    ++tried;
  }
  return false;
}

void note_cancelled_differences(const Fit& fit, std::vector<std::string>& notes) {
  const auto cancels = [](const std::vector<double>& ma) {
    return std::accumulate(ma.begin(), ma.end(), 1.0) < 0.01;
  };
  if (fit.order.d && cancels(fit.model.ma))
    notes.push_back(
        "The MA part all but cancels a difference: the level or trend may be fixed, and the series "
        "overdifferenced.");
  if (fit.order.D && cancels(fit.model.seasonal_ma))
    notes.push_back(
        "The seasonal MA part all but cancels the seasonal difference: the seasonal shape may be "
        "fixed.");
}

void require_length(const Series& x, Index observed, const IdentifyOptions& options) {
  if (options.D.value_or(0) > 0 && options.period.value_or(1) < 2) {
    throw std::invalid_argument(
        concat("D=", *options.D, " needs a period; pass period=2 or more."));
  }
  const Index needed =
      options.d.value_or(0) + options.D.value_or(0) * options.period.value_or(0) + 3;
  if (observed < needed) {
    x.reject(concat("is too short: this needs at least ", needed, " observations, but it has ",
                    observed, "; pass a longer series."));
  }
}

}  // namespace

Identification identify(const Series& untrimmed, const IdentifyOptions& requested) {
  const Series x = untrimmed.trimmed();
  IdentifyOptions options = requested;
  const Survey facts = validate(x, options.missing);
  require_length(x, facts.observed, options);
  Identification result;
  auto& notes = result.evidence.notes;
  if (is_nearly_constant(x, facts.observed)) {
    notes.push_back(
        "All but one or two values are the same, which is too little to model; no AR or MA term "
        "was tried.");
    options.max_p = options.max_q = options.max_P = options.max_Q = options.max_d = options.max_D =
        0;
  }
  if (facts.first_gap >= 0) {
    notes.push_back(
        concat("Missing values: ", x.size - facts.observed,
               ". The likelihood skips them; the tests and tables see them interpolated."));
  }

  const Differencing by = choose_differencing(x, facts, options, result.evidence);
  result.period = by.period;
  SearchSpace space = affordable_space(options, by, facts.observed - by.lost(), notes);
  Likelihood likelihood(x, space.largest.differencing(), Method::ml, options.threads);
  if (likelihood.is_constant()) {
    notes = {by.lost() ? "The differenced series is constant, so no AR or MA term was tried."
                       : "The series is constant, so no AR or MA term was tried."};
    space.largest = {0,
                     by.d,
                     0,
                     0,
                     by.D,
                     0,
                     space.largest.period,
                     options.constant.value_or(!by.lost() || !likelihood.is_zero())};
    space.either_constant = false;
  }
  if (likelihood.is_constant() && (space.largest.constant || likelihood.is_zero())) {
    result.fit = exact_fit(likelihood, space.largest);
    result.candidates = {{space.largest, -kInfinity, 1, Rejection::none}};
  } else {
    space = with_likely_constant(space, likelihood);
    Search search(likelihood, space);
    result.evidence.hints = search_orders(search, likelihood, space, options);
    search.settle(!options.constant && by.d + by.D == 0 && likelihood.size() > 3);
    result.fit = search.best_fit();
    result.candidates = search.candidates();
    note_cancelled_differences(result.fit, notes);
    if (!result.fit.converged)
      notes.push_back(
          "The chosen fit did not converge, so its scores are rough; the series may need another "
          "difference, or follow a formula exactly.");
  }

  const auto drop_idle_period = [](Order& order) {
    order.period *= order.P + order.D + order.Q > 0;
  };
  for (Candidate& candidate : result.candidates) drop_idle_period(candidate.order);
  drop_idle_period(result.fit.order);
  result.fit.model.period = result.fit.order.period;
  return result;
}

}  // namespace armaid

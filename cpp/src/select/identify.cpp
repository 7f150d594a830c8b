#include "armaid/select/identify.hpp"

#include <algorithm>
#include <numeric>

#include "armaid/correlation/levinson.hpp"
#include "armaid/patterns/inference.hpp"
#include "armaid/regression/tables.hpp"
#include "model/estimates.hpp"
#include "select/differencing.hpp"
#include "select/search.hpp"

namespace armaid {
namespace {

constexpr Index kValuesPerCoefficient = 10, kPeriodsPerCoefficient = 3;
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

SearchSpace affordable_space(const IdentifyOptions& options, const Differencing& by, Index n,
                             Evidence& evidence) {
  const Index most = std::max<Index>(n / kValuesPerCoefficient, n >= 6);
  const Index seasons =
      by.period > 1 ? std::min(most, (n + by.lost()) / (kPeriodsPerCoefficient * by.period)) : 0;
  const Order largest{std::min(options.max_p, most),
                      by.d,
                      std::min(options.max_q, most),
                      std::min(options.max_P, seasons),
                      by.D,
                      std::min(options.max_Q, seasons),
                      by.period > 1 ? by.period : 0,
                      options.constant.value_or(by.d + by.D == 0)};
  if (most < std::max(options.max_p, options.max_q)) {
    evidence.notes.push_back(
        concat(n, " usable values support at most ", most, " AR and MA coefficients."));
  }
  if (by.period > 1 && seasons == 0 && options.max_P + options.max_Q) {
    evidence.notes.push_back(concat("Seasonal AR and MA terms are left out: ", n + by.lost(),
                                    " values hold fewer than ", kPeriodsPerCoefficient,
                                    " periods of ", by.period, "."));
  }
  return {largest, !options.constant && by.d + by.D == 1 && n > 3, most, options.criterion};
}

// The seasonal order that the partial and ordinary autocorrelations at the seasonal lags suggest:
// an AR if the PACF cuts off sooner than the ACF, and an MA otherwise.
Hint seasonal_hint(const std::vector<double>& rho, const Order& largest, Index n) {
  const Index seasons = std::max(largest.P, largest.Q) + 1;
  std::vector<double> partial(seasons * largest.period + 1);
  pacf({rho, n}, partial);
  const auto cut_off = [&](const std::vector<double>& values) {
    Index last = 0;
    while (last < seasons && std::fabs(values[(last + 1) * largest.period]) * std::sqrt(n) > 2)
      ++last;
    return last;
  };
  const Index P = cut_off(partial), Q = cut_off(rho);
  return P < Q ? Hint{"seasonal PACF", std::min(P, largest.P), 0}
               : Hint{"seasonal PACF", 0, std::min(Q, largest.Q)};
}

void read_tables(const Likelihood& likelihood, const Starts& starts, const Order& largest,
                 int threads, std::vector<Hint>& hints) {
  const Index n = likelihood.size();
  const Grid grid{largest.p, largest.q};
  const auto& rho = starts.autocorrelations();
  const auto add = [&](std::string_view method, const std::vector<Suggestion>& orders) {
    if (!orders.empty()) hints.push_back({method, orders[0].p, orders[0].q});
  };
  add("GPAC and theta array", suggest_orders({Values(rho).first(grid.max_p + grid.max_q + 2), n},
                                             grid.max_p, grid.max_q, 1));
  if (n >= eacf_length(grid)) {
    const TestedTable table = eacf(likelihood.differences(), grid, false, threads);
    add("EACF", rank_vertices(table.values, table.significant, grid, Region::triangle));
  }
  if (largest.P + largest.Q) hints.push_back(seasonal_hint(rho, largest, n));
}

void search_orders(Likelihood& likelihood, SearchSpace space, const IdentifyOptions& options,
                   Identification& result) {
  // Drift is the default if it pays in the simplest model.
  const double mean = likelihood.start_mean(false);
  if (space.either_constant)
    space.largest.constant = likelihood.size() * std::log1p(mean * mean) > 2;
  Search search(likelihood, space);
  auto& hints = result.evidence.hints;
  const Order first = search.screen();
  hints.push_back({"Hannan-Rissanen", first.p, first.q});
  if (space.largest.coefficients())
    read_tables(likelihood, search.starts(), space.largest, options.threads, hints);

  search.fit_shortlist();
  for (const Hint& hint : hints) {
    Order order = first;
    hint.method == "seasonal PACF" ? (order.P = hint.p, order.Q = hint.q)
                                   : (order.p = hint.p, order.q = hint.q);
    search.fit_order(order);
  }
  Order simplest = first;
  simplest.p = simplest.q = simplest.P = simplest.Q = 0;
  search.fit_order(simplest);
  search.close_in();
  if (options.exhaustive) search.fit_everything();
  search.settle(!options.constant && first.d + first.D == 0 && likelihood.size() > 3);
  result.fit = search.best_fit();
  result.candidates = search.candidates();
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
  SearchSpace space = affordable_space(options, by, facts.observed - by.lost(), result.evidence);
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
    search_orders(likelihood, space, options, result);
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

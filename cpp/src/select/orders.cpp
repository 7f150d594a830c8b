#include "select/orders.hpp"

#include <algorithm>

#include "armaid/correlation/levinson.hpp"
#include "armaid/patterns/inference.hpp"
#include "armaid/regression/tables.hpp"

namespace armaid {
namespace {

constexpr Index kValuesPerCoefficient = 10, kPeriodsPerCoefficient = 3;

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

}  // namespace

SearchSpace affordable_space(const IdentifyOptions& options, const Differencing& by, Index n,
                             std::vector<std::string>& notes) {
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
    notes.push_back(concat(n, " usable values support at most ", most, " AR and MA coefficients."));
  }
  if (by.period > 1 && seasons == 0 && options.max_P + options.max_Q) {
    notes.push_back(concat("Seasonal AR and MA terms are left out: ", n + by.lost(),
                           " values hold fewer than ", kPeriodsPerCoefficient, " periods of ",
                           by.period, "."));
  }
  return {largest, !options.constant && by.d + by.D == 1 && n > 3, most, options.criterion};
}

SearchSpace with_likely_constant(SearchSpace space, const Likelihood& likelihood) {
  const double mean = likelihood.start_mean(false);
  if (space.either_constant)
    space.largest.constant = likelihood.size() * std::log1p(mean * mean) > 2;
  return space;
}

std::vector<Hint> search_orders(Search& search, const Likelihood& likelihood,
                                const SearchSpace& space, const IdentifyOptions& options) {
  const Order first = search.screen();
  std::vector<Hint> hints{{"Hannan-Rissanen", first.p, first.q}};
  if (space.largest.coefficients())
    read_tables(likelihood, search.starts(), space.largest, options.threads, hints);

  search.fit_shortlist();
  // Should every scout have failed, white noise still has a likelihood.
  if (search.best_score() == kInfinity)
    search.fit_order(with_seasonal(with_regular(first, 0, 0), 0, 0));
  search.close_in();
  if (options.exhaustive) search.fit_everything();
  return hints;
}

}  // namespace armaid

#include "armaid/select/diagnosis.hpp"

#include <algorithm>
#include <cmath>

#include "armaid/correlation/levinson.hpp"
#include "armaid/patterns/inference.hpp"
#include "armaid/regression/tables.hpp"
#include "estimation/optimiser.hpp"
#include "orders/budget.hpp"
#include "regarima/log_test.hpp"
#include "regarima/outliers.hpp"

namespace armaid {
namespace {

// A note that nobody asked for should be wrong for about one series in a hundred.
constexpr double kBeyondCritical = 0.6, kPlainLogGain = 8;
constexpr Index kLeastValues = 16;        // in fewer, anything may look odd
constexpr Index kMostExamined = 1 << 16;  // values, which bounds the cost of a note

// The seasonal order that the partial and ordinary autocorrelations at the seasonal lags suggest:
// an AR if the PACF cuts off sooner than the ACF, and an MA otherwise.
Hint seasonal_hint(const std::vector<double>& rho, const Order& largest, Index n) {
  const Index seasons = std::max(largest.P, largest.Q) + 1;
  std::vector<double> partial(seasons * largest.period + 1);
  pacf({.rho = rho, .n = n}, partial);
  const auto cut_off = [&](const std::vector<double>& values) {
    const auto is_significant = [&](Index season) {
      return std::fabs(values[season * largest.period]) * std::sqrt(n) > 2;  // standard errors
    };
    Index last = 0;
    while (last < seasons && is_significant(last + 1)) ++last;
    return last;
  };
  const Index P = cut_off(partial);
  const Index Q = cut_off(rho);
  if (P < Q) return {.method = "seasonal PACF", .p = std::min(P, largest.P), .q = 0};
  return {.method = "seasonal PACF", .p = 0, .q = std::min(Q, largest.Q)};
}

std::vector<Hint> read_tables(const Response& y, const Fit& fit, Index period,
                              const IdentifyOptions& options) {
  const RegressionErrors z(y, fit);
  const Differencing by{.d = fit.order.d, .D = fit.order.D, .period = period};

  const SearchSpace space = affordable_space(options, by, fit.n - fit.design.columns());
  const Likelihood likelihood(z.values, by, Method::css, options.threads);
  if (likelihood.is_constant() || !space.largest.coefficients()) return {};
  const Order largest = with_likely_constant(space, likelihood).largest;
  const Index n = likelihood.size();
  const Index lags = largest.p + largest.q + 1;
  const Index seasons = largest.P + largest.Q ? std::max(largest.P, largest.Q) + 1 : 0;
  const auto rho = likelihood.autocorrelations(std::max(lags, seasons * period), largest.constant);

  std::vector<Hint> hints;
  const auto add = [&](std::string_view method, const std::vector<Suggestion>& orders) {
    if (!orders.empty()) hints.push_back({.method = method, .p = orders[0].p, .q = orders[0].q});
  };
  const AcfSource source{.rho = Values(rho).first(lags + 1), .n = n};
  add("GPAC and theta array", suggest_orders(source, largest.p, largest.q, 1));
  if (const Grid grid{largest.p, largest.q}; n >= eacf_length(grid)) {
    const TestedTable table = eacf(likelihood.differences(), grid, false, options.threads);
    add("EACF", rank_vertices(table.values, table.significant, grid, Region::triangle));
  }
  if (seasons) hints.push_back(seasonal_hint(rho, largest, n));
  return hints;
}

void note_outlier(const Response& y, const Fit& fit, std::vector<std::string>& notes) {
  constexpr const char* kKindNames[] = {"spike", "level shift", "decaying shock"};
  const RegressionErrors z(y, fit);
  const Index skipped = std::max<Index>(z.values.size - kMostExamined, 0);
  const Series recent = z.values.slice(skipped, z.values.size - skipped).trimmed();
  if (recent.size < fit.order.differencing().lost() + kLeastValues) return;
  const Index first = y.first + recent.origin - z.values.origin;
  const double critical = critical_t(fit.n) + kBeyondCritical;
  for (const Outlier& outlier : find_outliers(recent, first, fit, critical, 1).outliers) {
    notes.push_back(concat("There is likely an outlier, a ",
                           kKindNames[static_cast<int>(outlier.kind)], " at position ",
                           outlier.position, "; pass outliers=True to find and model them."));
  }
}

void note_log(const Series& x, const Response& y, const Fit& fit, std::vector<std::string>& notes) {
  // Of the largest value to the smallest. Over less, the log is nearly a straight line.
  constexpr double kLeastRange = 1.2;
  const Survey facts = survey(y.values);
  if (facts.lowest <= 0 || facts.highest < kLeastRange * facts.lowest) return;
  if (y.values.size > kMostExamined) return;
  const Response logs(x, 0.0, y.regressors);
  const PreliminaryFit of_levels{.fit = fit, .point = point_of(fit.model)};
  if (log_gain(y, logs, of_levels, kNoSteps) > kPlainLogGain) {
    notes.push_back(
        "The swings grow with the level, so the log would likely fit better; pass "
        "transform=\"auto\" or transform=\"log\".");
  }
}

}  // namespace

Diagnosis diagnose(const Series& x, const Fit& fit, Index period, const IdentifyOptions& options) {
  if (!std::isfinite(fit.loglik)) return {};
  const Response y(x, fit.design.power, options.regressors);
  Diagnosis found{.hints = read_tables(y, fit, period, options), .notes = {}};
  if (fit.n < kLeastValues) return found;
  if (!options.outliers) note_outlier(y, fit, found.notes);
  try {
    if (!options.choose_log && !options.power) note_log(x, y, fit, found.notes);
  } catch (const std::invalid_argument&) {
    // The logs cannot be fitted, so they are no advice.
  }
  return found;
}

}  // namespace armaid

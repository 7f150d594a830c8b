#include "pipeline/imputation.hpp"

#include <algorithm>
#include <cmath>

#include "model/design_matrix.hpp"
#include "model/missing_values.hpp"
#include "orders/search_space.hpp"
#include "pipeline/feasible_options.hpp"
#include "regarima/differencing_tests.hpp"
#include "regarima/pilot.hpp"

namespace armaid {
namespace {

// At most. The filter carries a column as long as two periods for each gap, until they are more
// than rows; where gaps are dense, it has a quicker way.
double operations_to_skip_gaps(const Survey& facts, Index size, Index period) {
  const Index columns = std::min(size - facts.observed, 3 * period);
  return period > 1 ? 2.0 * period * columns * size : 0;
}

// Whether the filled series ranks orders as the true one would. Filled values lack their noise,
// which for g gaps among n values is worth about g² / n of deviance.
bool has_few_gaps(Index gaps, Index size) {
  constexpr Index kValuesPerGap = 20, kMostDeviance = 8;
  return kValuesPerGap * gaps <= size && gaps * gaps <= kMostDeviance * size;
}

bool has_blank_regressor(const Response& y) {
  for (const Series& column : y.regressors) {
    if (survey(column.slice(y.first, y.values.size)).first_gap >= 0) return true;
  }
  return false;
}

// Exponential smoothing of the level and the season is near enough to choose a pilot by.
Fit smoothing_model(Fit fit, const Differencing& by) {
  constexpr double kUsualMa = -0.5;
  const Index d = by.D ? by.d : std::max<Index>(by.d, 1);
  fit.order = {.d = d, .D = by.D, .period = by.period};
  fit.model = {.ar = {}, .ma = {}, .seasonal_ar = {}, .seasonal_ma = {}, .period = by.period};
  if (d > 0) fit.model.ma = {kUsualMa};
  if (by.D > 0) fit.model.seasonal_ma = {kUsualMa};
  return fit;
}

// On the scale of x. A value that the transform cannot hold is left to a straight line.
std::vector<double> filled_by(const Fit& fit, const Response& y, const Series& x) {
  const RegressionErrors z(y, fit);
  const std::vector<double> expected =
      with_expected_values(z.values, fit.model, fit.order.differencing());
  const std::vector<double> effect =
      effect_of(fit.design, fit.beta, y.regressors, y.first, y.values.size);
  std::vector<double> filled = x.to_vector();
  const std::vector<double> lines = interpolated(x.trimmed().to_vector());
  for (Index t = 0; t < y.values.size; ++t) {
    if (!std::isnan(y.values[t])) continue;
    const double value = untransformed(expected[t] + effect[t], y.power);
    const bool usable = std::isfinite(value) && (!y.power || value > 0);
    filled[y.first + t] = usable ? value : lines[t];
  }
  return filled;
}

}  // namespace

// The best model must be the true series' best, while an average can bear a rougher choice.
bool is_worth_imputing(const Survey& facts, Index size, const Seasons& seasons,
                       const IdentifyOptions& options, Ending ending) {
  constexpr Index kLeastForEnsemble = 100;  // values; a shorter series is quick as it is
  const Index gaps = size - facts.observed;
  if (gaps == 0) return false;
  if (ending == Ending::best_model) {
    if (options.exhaustive) return false;
    return has_few_gaps(gaps, size) || gaps_slow_a_search(facts, size, seasons.period.value_or(1));
  }
  if (size < kLeastForEnsemble) return false;
  if (3 * gaps < size) return true;
  const std::vector<double> periods = seasons.all_periods();
  return !periods.empty() && gaps_slow_a_search(facts, size, std::llround(periods.back()));
}

bool gaps_slow_a_search(const Survey& facts, Index size, Index period) {
  constexpr double kMostOperations = 2e5;  // in one pass, of which a search makes thousands
  return operations_to_skip_gaps(facts, size, period) > kMostOperations;
}

bool gaps_slow_a_fit(const Survey& facts, Index size, Index period) {
  constexpr double kMostOperations = 3e8;  // in one pass, of which a fit makes tens
  return operations_to_skip_gaps(facts, size, period) > kMostOperations;
}

StoppingRule rule_across_gaps(const Survey& facts, Index size, Index period, const Order& order) {
  if (!gaps_slow_a_search(facts, size, period)) return {};
  constexpr double kSlowTolerance = 1e-2;  // of the deviance
  // From the imputed series' optimum a few trials do, unless roots by the circle make the
  // likelihood noisy. Then a hundred more gain next to nothing, and take minutes.
  constexpr double kMostOperations = 2.5e9, kLeastTrials = 12;
  const double per_trial = operations_to_skip_gaps(facts, size, period) * (order.parameters() + 1);
  return {.tolerance = kSlowTolerance,
          .most_trials = std::max(kMostOperations / per_trial, kLeastTrials)};
}

// Exponential smoothing fills the gaps first, so that the pilot can be chosen without them.
std::vector<double> impute(const Series& x, const Seasons& seasons,
                           const IdentifyOptions& options) {
  const std::optional<double> power = options.choose_log ? 0.0 : options.power;
  const Response y(x, power, options.regressors);
  if (has_blank_regressor(y)) return {};
  SearchOptions search = search_options(options);
  search.calendar.reset();
  const Fit start = initial_fit(y, seasons, search).fit;
  const Differencing by = test_differencing(y, start, search).differencing;
  const std::vector<double> rough = filled_by(smoothing_model(start, by), y, x);
  const Response filled(named_after(x, rough), power, options.regressors);
  // Gaps may have hidden that the differences wipe out a regressor, as they do a day's dummy.
  if (!has_independent_regressors(filled, without_arma_terms(by, false))) return rough;
  const PreliminaryFit pilot = approximate_pilot_fit(filled, start, by, search);
  return pilot.has_failed() ? rough : filled_by(pilot.fit, y, x);
}

}  // namespace armaid

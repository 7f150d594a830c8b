#include "pipeline/imputation.hpp"

#include <algorithm>

#include "armaid/model/forecast.hpp"
#include "model/missing_values.hpp"
#include "regarima/differencing_tests.hpp"
#include "regarima/pilot.hpp"

namespace armaid {
namespace {

// The filter carries a column as long as two periods for each gap, until they are more than rows.
double work_of_skipping(const Survey& facts, Index size, Index period) {
  const Index columns = std::min(size - facts.observed, 3 * period);
  return period > 1 ? 2.0 * period * columns * size : 0;
}

bool has_blank_regressor(const Response& y) {
  for (const Series& column : y.regressors) {
    if (survey(column.slice(y.first, y.values.size)).first_gap >= 0) return true;
  }
  return false;
}

// Exponential smoothing of the level and the season is near enough to choose a pilot by.
Fit smoothing_model(Fit fit, const Differencing& by) {
  constexpr double kUsual = 0.5;
  fit.order = {.d = std::max<Index>(by.d, !by.D), .D = by.D, .period = by.period};
  fit.model = {.ar = {},
               .ma = std::vector<double>(fit.order.d > 0, -kUsual),
               .seasonal_ar = {},
               .seasonal_ma = std::vector<double>(by.D > 0, -kUsual),
               .period = by.period};
  return fit;
}

// On the scale of x. A value that the transform cannot hold is left to a straight line.
std::vector<double> filled_by(const Fit& fit, const Response& y, const Series& x) {
  const RegressionErrors z(y, fit);
  const std::vector<double> expected =
      with_expected_values(z.values, fit.model, fit.order.differencing());
  std::vector<double> filled = x.to_vector();
  const std::vector<double> lines = interpolated(x.trimmed().to_vector());
  for (Index t = 0; t < y.values.size; ++t) {
    if (!std::isnan(y.values[t])) continue;
    const double value = untransformed(expected[t] + z.effect(y.first + t), y.power);
    const bool usable = std::isfinite(value) && (!y.power || value > 0);
    filled[y.first + t] = usable ? value : lines[t];
  }
  return filled;
}

}  // namespace

// Filled values lack their noise. For a share f of n values, that is worth about n f² of deviance.
bool has_few_gaps(const Survey& facts, Index size) {
  const Index gaps = size - facts.observed;
  return gaps > 0 && 20 * gaps <= size && gaps * gaps <= 8 * size;
}

bool is_dear_to_search(const Survey& facts, Index size, Index period) {
  return work_of_skipping(facts, size, period) > 2e5;
}

bool is_dear_to_fit(const Survey& facts, Index size, Index period) {
  return work_of_skipping(facts, size, period) > 3e8;
}

std::vector<double> impute(const Series& x, const Seasons& seasons, IdentifyOptions options) {
  const std::optional<double> power = options.choose_log ? 0.0 : options.power;
  const Response y(x, power, options.regressors);
  if (has_blank_regressor(y)) return {};
  options.calendar.reset();
  const Fit start = initial_fit(y, seasons, options).fit;
  const Differencing by = test_differencing(y, start, options).differencing;
  const std::vector<double> rough = filled_by(smoothing_model(start, by), y, x);
  Series whole(rough);
  whole.name = x.name;
  const PreliminaryFit preliminary =
      approximate_pilot_fit(Response(whole, power, options.regressors), start, by, options);
  return preliminary.has_failed() ? rough : filled_by(preliminary.fit, y, x);
}

}  // namespace armaid

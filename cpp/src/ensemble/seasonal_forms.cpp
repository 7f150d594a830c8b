#include "ensemble/seasonal_forms.hpp"

#include <algorithm>
#include <cmath>

#include "pipeline/season_choice.hpp"
#include "seasonality/thresholds.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

constexpr double kWeeksInYear = kDaysInYear / 7;

// The longer season that goes with this one, if the steps are what it suggests.
std::optional<double> companion(double period) {
  constexpr double kStepsInDay[] = {24, 48, 96, 144, 288};
  if (std::ranges::count(kStepsInDay, period)) return 7 * period;
  if (period == 7) return kDaysInYear;
  return {};
}

Vector named_periods(const Response& y, const IdentifyOptions& options) {
  if (options.period) return {static_cast<double>(*options.period)};
  if (!options.periods.empty()) return options.periods;
  if (!options.proposed_periods.empty()) return options.proposed_periods;
  IdentifyOptions search = options;
  search.all_periods = true;
  std::vector<std::string> unread;
  Seasons found = choose_seasons(y, search, unread);
  found.fourier_periods.push_back(static_cast<double>(found.period.value_or(1)));
  return found.fourier_periods;
}

}  // namespace

Vector plausible_periods(const Response& y, const IdentifyOptions& options,
                         std::vector<std::string>& notes) {
  Vector periods = named_periods(y, options);
  require_valid_periods(periods);
  std::erase(periods, 1.0);
  std::ranges::sort(periods);
  const auto is_too_long = [&](double period) { return 2 * std::round(period) > y.values.size; };
  const bool given = options.period || !options.periods.empty();
  for (const double period : periods) {
    if (!is_too_long(period) || !(given || period == periods[0])) continue;
    notes.push_back(concat("The season of ", period, " is left out: ", y.values.size,
                           " values do not hold it twice."));
  }
  if (options.periods.empty() && options.proposed_periods.empty()) {
    for (double& period : periods) {
      if (period == 52) period = kWeeksInYear;
      if (period == 365) period = kDaysInYear;
    }
    if (periods.size() == 1 && companion(periods[0])) periods.push_back(*companion(periods[0]));
  }
  std::erase_if(periods, is_too_long);
  periods.erase(std::unique(periods.begin(), periods.end()), periods.end());
  return periods;
}

std::vector<SeasonalForm> seasonal_forms(const Vector& periods, const Series& y) {
  constexpr Index kLeastAfterDifference = 8;  // observed values, after a seasonal difference
  const Index observed = survey(y).observed;
  std::vector<SeasonalForm> forms{{.shapes = periods}};
  for (auto at = periods.begin(); at != periods.end(); ++at) {
    const Index period = std::llround(*at);
    const bool is_shortest = at == periods.begin();
    if (!is_shortest && *at != period) continue;
    if (period > kLongestArimaPeriod || observed < period + kLeastAfterDifference) break;
    if (is_shortest && periods.size() > 1) forms[0].period = period;
    forms.push_back({.period = period, .D = 1, .shapes = Vector(at + 1, periods.end())});
    if (at + 1 != periods.end()) forms.push_back({.period = period, .D = 1, .shapes = {}});
  }
  return forms;
}

}  // namespace armaid

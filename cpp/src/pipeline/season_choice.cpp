#include "pipeline/season_choice.hpp"

#include <algorithm>

#include "armaid/select/seasonality.hpp"
#include "model/missing_values.hpp"
#include "numeric/blas.hpp"
#include "pipeline/imputation.hpp"
#include "regarima/effects.hpp"
#include "regarima/pilot.hpp"
#include "seasonality/multiple_periods.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

constexpr double kLeastSurplus = 12;  // of deviance, for a season that was only proposed
constexpr double kNoticeable = 0.3;   // of seasonal strength, beyond what noise has

Index whole(double period) { return static_cast<Index>(std::lround(period)); }

// The errors of least squares on the regressors, in units of no meaning, with gaps bridged.
Vector bridged_errors(const Response& y, const IdentifyOptions& options) {
  const PreliminaryFit preliminary =
      least_squares_fit(y, {.regressors = std::ssize(y.regressors)}, options);
  Vector x = RegressionErrors(y, preliminary.fit).values.to_vector();
  scale(x, survey(x).scale());
  return interpolated(std::move(x));
}

// The seasonal strength, less the share of the noise that the seasons' means take up.
double excess_strength(const Vector& x, Index period) {
  if (period < 2 || std::ssize(x) <= 2 * period) return 0;
  const double of_noise = std::max(static_cast<double>(period) / x.size(), 0.15);
  return (seasonal_strength(x, period) - of_noise) / (1 - of_noise);
}

// Those of `seasons.others` whose Fourier terms pay under a pilot model. A few cycles of a
// wandering level can look like a strong season, but they fail here.
Vector confirmed(const Response& y, const Seasons& seasons, IdentifyOptions options) {
  if (seasons.fourier_periods.empty()) return {};
  if (survey(y.values).first_gap >= 0) {
    const Vector bridged = bridged_errors(y, options);
    options.regressors = {};
    return confirmed(Response(bridged, std::nullopt, {}), seasons, options);
  }
  options.period = seasons.period;
  options.outliers = false;
  options.calendar.reset();
  PreliminaryFit preliminary = pilot_fit(y, seasons, options);
  preliminary = with_revised_effects(y, std::move(preliminary), seasons, options);
  Vector kept = seasons.fourier_periods;
  std::erase_if(kept, [&](double period) {
    return !(season_surplus(preliminary.fit, period) > kLeastSurplus);
  });
  return kept;
}

// One period for a plain seasonal ARIMA: the customary one, unless a longer one matters more.
Seasons one_of_proposed(const Response& y, const IdentifyOptions& options,
                        std::vector<std::string>& notes) {
  const Vector x = bridged_errors(y, options);
  const Index customary = whole(options.proposed_periods[0]);
  Seasons chosen{.period = customary, .reason = "the spacing of the dates"};
  for (const double proposed : options.proposed_periods) {
    const Index shorter = *chosen.period, longer = whole(proposed);
    if (longer <= shorter || longer > kLongestArimaPeriod || std::ssize(x) <= 2 * longer) continue;
    const Vector rest = seasonally_adjusted(x, shorter);
    const double strength = excess_strength(rest, longer);
    if (!(strength > kNoticeable)) continue;
    if (confirmed(y, {.period = shorter, .fourier_periods = {proposed}}, options).empty()) continue;
    const bool has_shorter = excess_strength(x, shorter) > kNoticeable / 2;
    const bool dear = is_dear_to_fit(survey(y.values), y.values.size, longer);
    if (dear || (has_shorter && !has_strong_season(rest, longer))) {
      notes.push_back(concat("The data also show a season of ", proposed,
                             "; pass period=\"all\" to model every season."));
      continue;
    }
    // A whole number of the shorter seasons serves both.
    chosen.period = has_shorter ? shorter * whole(proposed / shorter) : longer;
    chosen.reason = "the data, among the periods that the dates propose";
  }
  if (chosen.period != customary) return chosen;
  const std::optional<Index> other = unexpected_period(x, options.proposed_periods);
  return other ? Seasons{.period = other, .reason = "a repeating shape in the data"} : chosen;
}

Seasons given_seasons(Index size, const Vector& periods, std::vector<std::string>& notes) {
  require_valid_periods(periods);
  Seasons seasons = assign_roles(periods);
  seasons.reason = "given";
  seasons.fourier_given = true;
  for (; !seasons.fourier_periods.empty() && seasons.fourier_periods.back() > size;
       seasons.fourier_periods.pop_back()) {
    notes.push_back(concat("The season of ", seasons.fourier_periods.back(), " is left out: ", size,
                           " values do not hold it once."));
  }
  return seasons;
}

Seasons all_seasons(const Response& y, const IdentifyOptions& options) {
  const Vector x = bridged_errors(y, options);
  Vector periods = options.proposed_periods;
  const bool dated = !periods.empty();
  if (dated) {
    periods[0] = std::round(periods[0]);
    if (const auto other = unexpected_period(x, periods)) periods.push_back(*other);
  } else {
    periods = seasonal_periods(x);
  }
  // Only the first is sure, so no longer one may become the ARIMA's.
  Seasons seasons =
      periods[0] > 1
          ? assign_roles(periods)
          : Seasons{.period = 1, .fourier_periods = {periods.begin() + 1, periods.end()}};
  std::erase_if(seasons.fourier_periods, [&](double period) { return 2 * period > x.size(); });
  seasons.fourier_periods = confirmed(y, seasons, options);
  seasons.reason = dated                ? "the spacing of the dates"
                   : seasons.period > 1 ? "the shortest season in the data"
                                        : "no season found";
  return seasons;
}

}  // namespace

Seasons choose_seasons(const Response& y, const IdentifyOptions& options,
                       std::vector<std::string>& notes) {
  if (options.period) return {.period = options.period, .reason = "given"};
  if (!options.periods.empty()) return given_seasons(y.values.size, options.periods, notes);
  if (options.all_periods) return all_seasons(y, options);
  if (options.proposed_periods.empty()) return {};
  return one_of_proposed(y, options, notes);
}

}  // namespace armaid

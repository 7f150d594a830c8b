#include "pipeline/prepared_series.hpp"

#include <algorithm>
#include <cmath>

#include "model/response.hpp"
#include "pipeline/feasible_options.hpp"
#include "pipeline/imputation.hpp"
#include "pipeline/season_choice.hpp"

namespace armaid {
namespace {

// The newest values are enough to forecast by, and older ones may follow another law.
Index first_recent_position(const Series& x, const IdentifyOptions& options) {
  constexpr Index kEnough = 6000, kCycles = 4;  // values, and cycles of the longest season
  constexpr Index kMostForTwoCycles = 40000;    // a longer season is not worth its values
  double longest = static_cast<double>(options.period.value_or(1));
  for (const auto* periods : {&options.periods, &options.proposed_periods}) {
    for (const double period : *periods) {
      if (2 * period <= std::min(x.size, kMostForTwoCycles)) longest = std::max(longest, period);
    }
  }
  Index wanted = std::max(kEnough, kCycles * static_cast<Index>(std::ceil(longest)));
  Index first = x.size;
  while (first > 0 && wanted > 0) {
    --first;
    if (!std::isnan(x[first])) --wanted;
  }
  return first;
}

}  // namespace

PreparedSeries::PreparedSeries(const Series& whole, IdentifyOptions requested, Ending ending)
    : x(whole) {
  const bool is_ensemble = ending == Ending::ensemble;
  const Survey all = validate(whole.trimmed(), is_ensemble ? Missing::skip : requested.missing);
  facts = all;
  if (is_ensemble) {
    keep_recent_values(requested);
    // The members will be run over the older values too.
    if (all.lowest <= 0) requested.choose_log = false;
  }

  options = feasible_options(std::move(requested), x.trimmed(), facts, ending, notes);
  if (facts.observed < all.observed)
    notes.push_back(concat("Only the last ", facts.observed, " values were used."));

  seasons = choose_seasons(Response(x, options.power, options.regressors), options, ending, notes);
  options.period = seasons.period;
  if (!is_ensemble) require_room_for_differences(x, facts, options);

  if (!is_worth_imputing(facts, x.trimmed().size, seasons, options, ending)) return;
  filled_ = impute(x, seasons, options);
  if (!filled_.empty()) imputed = named_after(x, filled_);
}

void PreparedSeries::keep_recent_values(const IdentifyOptions& requested) {
  first = first_recent_position(x, requested);
  recent_ = x.to_vector();
  std::fill_n(recent_.begin(), first, kUndefined);
  x = named_after(x, recent_);
  facts = survey(x.trimmed());
}

}  // namespace armaid

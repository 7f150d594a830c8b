// Filling a series' gaps, so that it can be searched many times more quickly.
#pragma once

#include "armaid/select/identify.hpp"
#include "fitting/gap_costs.hpp"
#include "pipeline/ending.hpp"
#include "seasonality/season_roles.hpp"

namespace armaid {

// `facts` and `size` are of the trimmed series.
bool is_worth_imputing(const Survey& facts, Index size, const Seasons& seasons,
                       const IdentifyOptions& options, Ending ending);

// x with what a pilot model expects in each gap, or nothing if a regressor is blank there.
// Blanks at its ends stay.
std::vector<double> impute(const Series& x, const Seasons& seasons, const IdentifyOptions& options);

// A long series is searched with draws in its gaps, and so is one whose gaps are very slow to skip.
// The first says cheaply whether x may be either. The second returns the model to draw under, if it
// is. The regressors must have values in the gaps.
bool may_search_draws(const GapCosts& costs, Index size, const Seasons& seasons,
                      const IdentifyOptions& options);
std::optional<Fit> pilot_to_search_draws(const Series& x, const GapCosts& costs,
                                         const Seasons& seasons, const IdentifyOptions& options);

// Whether skipping the gaps under a season is too slow, while the values are too scattered to fill
// them by. A seasonal difference that the caller asked for keeps its season.
bool are_seasons_out_of_reach(const Series& x, const GapCosts& costs, const Seasons& seasons,
                              const IdentifyOptions& options);

}  // namespace armaid

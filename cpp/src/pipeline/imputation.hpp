// A series with its gaps filled, which can be searched on the fast path.
#pragma once

#include "armaid/select/identify.hpp"
#include "seasonality/season_roles.hpp"

namespace armaid {

// Whether so few values are missing that the filled series ranks orders as the true one would.
bool has_few_gaps(const Survey& facts, Index size);

// Whether skipping the gaps under a seasonal model would take seconds: for a whole search, and for
// one fit.
bool is_dear_to_search(const Survey& facts, Index size, Index period);
bool is_dear_to_fit(const Survey& facts, Index size, Index period);

// x with what a pilot model expects in each gap, or nothing if a regressor is blank there.
// Blanks at its ends stay.
std::vector<double> impute(const Series& x, const Seasons& seasons, IdentifyOptions options);

}  // namespace armaid

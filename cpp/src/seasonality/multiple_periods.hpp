// The several seasons that a series without gaps shows by itself, before any model.
#pragma once

#include <optional>

#include "armaid/numeric/types.hpp"

namespace armaid {

// x less the mean of each season about a moving average of one period. It must hold two periods.
std::vector<double> seasonally_adjusted(std::vector<double> x, Index period);

// Whether the season would call for a seasonal difference.
bool has_strong_season(const std::vector<double>& x, Index period);

// A strong season that is none of those proposed, where the first of them does not show.
std::optional<Index> unexpected_period(const std::vector<double>& x, Values proposed);

// Every season that might be there. Those after the first may be false.
std::vector<double> seasonal_periods(std::vector<double> x);

}  // namespace armaid

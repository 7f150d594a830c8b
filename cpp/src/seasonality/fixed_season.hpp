// A season that keeps its shape through a long series, however faint it is.
#pragma once

#include "correlation/differenced_series.hpp"

namespace armaid {

// It is false for a series with too few cycles to tell. Over so many, only a seasonal difference
// can carry the shape from end to end.
bool has_fixed_season(const DifferencedSeries& x, Index period);

}  // namespace armaid

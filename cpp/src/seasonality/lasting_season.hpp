// How the seasonal shape and the level of a long series change over its whole length.
#pragma once

#include "sums/differenced_series.hpp"

namespace armaid {

// Both are false for a series with too few cycles to tell.
struct LastingSeason {
  // One shape, however faint, shows from end to end. Only a seasonal difference carries it so far.
  bool has_lasting_shape = false;
  // The level wanders further than the shape does, so a seasonal difference alone cannot suit both.
  bool has_wandering_level = false;
};

LastingSeason lasting_season(const DifferencedSeries& x, Index period);

}  // namespace armaid

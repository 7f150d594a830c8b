// Runs of odd values that happened once, such as a lockdown, a strike or a single spike.
#pragma once

#include "regarima/median_decomposition.hpp"

namespace armaid {

// Runs that lie close together are one, as is an outage that spans several nights.
struct Episode {
  std::vector<Index> places;  // of its values among the remainders, in rising order
  double peak;                // in deviations
  bool has_ended;
};

// Whether a series that lies so far from its course got there by small steps, as by a new trend.
// A quiet day has little to lose. So for a series that falls in proportion, pass the `course` too:
// its steps must also be small as shares of that.
bool is_ramp(Values deviations, Values course);

// The oldest first. `periods` are all the series' seasons, the shortest first.
std::vector<Episode> find_episodes(const MedianDecomposition& parts, Values periods);

}  // namespace armaid

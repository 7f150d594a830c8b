// Whether a series is seasonal, and how strongly. It must have no gaps, except where stated.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

inline constexpr Index kLongestFoundPeriod = 400;

struct Period {
  Index length = 1;
  bool repeats = false;  // found as a repeating shape, not only as correlation at its lag
};

// From the last 8,192 values. A period must fit three times.
Period find_period(Values x);

// 1 - var(remainder) / var(seasonal + remainder) of an STL decomposition of the last 64 periods
// (Wang, Smith and Hyndman's measure). Needs more than two periods.
double seasonal_strength(Values x, Index period);

// Tells whether a series has a daily shape that the wall clock fits at least as well as universal
// time does. x is evenly spaced in universal time, and may have gaps. `wall_positions` counts the
// same steps on the wall clock, so it repeats or skips some where daylight saving ends or begins.
bool follows_wall_clock(Values x, std::span<const Index> wall_positions, Index steps_a_day);

}  // namespace armaid

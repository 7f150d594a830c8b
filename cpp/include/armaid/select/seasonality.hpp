// Whether a series without gaps is seasonal, and how strongly.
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

}  // namespace armaid

// A series as level + season + remainder, by medians. A model that is fitted to a run of odd values
// bends to them, and so hides them. These do not.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

struct MedianDecomposition {
  std::vector<double> remainder;   // NaN at a gap
  double deviation = 0;            // of the remainders, without those that stand apart
  std::vector<double> deviations;  // of each: more in a noisy stretch, and at a season's peaks
  bool has_noise = false;          // or most remainders are zero
};

// A period of 1 means none. The level ignores a run of up to `reach` odd values.
MedianDecomposition median_decomposition(Values z, Index period, Index reach);

}  // namespace armaid

// The periodogram.
#pragma once

#include "armaid/correlation/series.hpp"

namespace armaid {

// Returns |Σ (x[t] - mean) exp(-2πi f t)|² / n at f = 1/n, 2/n, ... up to 1/2, in O(n log n).
// Missing values at the ends are left out of n, and a gap is rejected.
std::vector<double> periodogram(const Series& x, int threads = 0);

}  // namespace armaid

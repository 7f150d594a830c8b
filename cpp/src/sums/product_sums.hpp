// The pass over a series that sums its lagged products: directly, or by FFT if the lags are many.
#pragma once

#include "sums/differenced_series.hpp"
#include "sums/lag_kernel.hpp"

namespace armaid {

// Σ z[t] z[t+k] for k = 0..max_lag, and then Σ z[t], where z is x under the mapping.
// For a series that is differenced, the mapping may only move the level. No engine is used.
std::vector<DoubleDouble> product_sums(const DifferencedSeries& x, const Mapping& mapping,
                                       Index max_lag, const SumOptions& options);

// As the constructor of LagSums, for a series that is finite throughout.
LagSums lag_sums(const DifferencedSeries& x, Index max_lag, const SumOptions& options);

}  // namespace armaid

// The plain lagged sums of a series that is in memory, has no gaps and is scaled to about 1.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// Σ (x[t] - level)(x[t+k] - level) at lags 0..max_lag.
std::vector<double> lag_products(Values x, double level, Index max_lag, int threads = 1);

// Divides them by the first.
std::vector<double> as_correlations(std::vector<double> products);

}  // namespace armaid

// Whether the variance of residuals changes over time, and by how much that misleads. Gaps are NaN.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// How many times too large the gain in likelihood from a needless short lag is: the mean inflation
// of robust.hpp over the first lags, and at least 1.
double mean_inflation(Values residuals);

// Whether large values cluster, beyond chance and enough to matter.
bool has_changing_variance(Values residuals);

}  // namespace armaid

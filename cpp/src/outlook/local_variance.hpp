// How large a model's errors are now, and at each place in the shortest season.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// By what the model's own standard error of each step ahead is to be multiplied. The `residuals`
// are by position, up to the last one before those steps, with NaN where there is none.
std::vector<double> deviation_factors(Values residuals, Values periods, Index horizon);

}  // namespace armaid

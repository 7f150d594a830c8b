// When one difference more or fewer deserves a search of its own, and what it must gain.
#pragma once

#include "armaid/select/identify.hpp"
#include "regarima/search_options.hpp"

namespace armaid {

// Those that the best fit under `by`, or the tests, leave open.
std::vector<Differencing> alternative_differences(const Differencing& by, const Fit& fit,
                                                  const Evidence& evidence,
                                                  const SearchOptions& options);

// By how much of the criterion an alternative must beat the tests' choice, on n values.
double required_gain(const Differencing& tested, const Order& alternative, Index n);

}  // namespace armaid

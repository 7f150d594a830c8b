// The values that a model expects in a series' gaps, given what lies on both sides.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

// z is trimmed, and `model` is that of its differences.
std::vector<double> with_expected_values(const Series& z, const Arma& model,
                                         const Differencing& by);

}  // namespace armaid

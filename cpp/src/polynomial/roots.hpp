// The roots of a polynomial with real coefficients.
#pragma once

#include <complex>

#include "armaid/numeric/types.hpp"

namespace armaid {

// Of Σ c[k] z^k, where the first and the last c are not zero. A root that is real within the
// rounding of c is exactly real, and roots that are equal within it are exactly equal.
std::vector<std::complex<double>> roots(Values c);

}  // namespace armaid

// The inverse ACF: that of the process with the AR and MA polynomials exchanged.
#pragma once

#include "armaid/correlation/source.hpp"

namespace armaid {

// Σ a[j] a[j+k] / Σ a[j]² at lags k = 0..out.size() - 1, with a = (1, -φ[1], ..., -φ[order]) from
// the Yule-Walker equations. Returns the order used, which is lower where the ACF stops being
// positive definite.
Index inverse_acf(const AcfSource& source, Index order, Output out);

}  // namespace armaid

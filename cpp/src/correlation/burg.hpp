// Burg's autoregressions, from the lagged sums of a series and its two ends.
//
// The sample ACF tapers its lags, which spreads a sharp spectral peak over all frequencies. Burg's
// estimates sum only the prediction errors that lie wholly inside the series, and do not leak.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// `products` are Σ x[t] x[t+k] at lags 0..L, and `head` and `tail` the first and last L values.
// Returns the reflection coefficients of orders 1..L. They end early where the errors are lost in
// rounding, as those of an exact sinusoid are.
std::vector<double> burg_reflections(Values products, Values head, Values tail);

// Of a series about zero, which is longer than the order.
std::vector<double> burg_reflections(Values x, Index order);

}  // namespace armaid

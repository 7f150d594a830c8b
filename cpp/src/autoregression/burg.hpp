// Burg's autoregressions, from the lagged sums of a series and its two ends.
//
// They sum only the prediction errors that lie wholly inside the series, and so do not leak.
#pragma once

#include "armaid/correlation/series.hpp"
#include "armaid/correlation/source.hpp"

namespace armaid {

// `products` are Σ x[t] x[t+k] at lags 0..L, and `head` and `tail` the first and last L values.
// Returns the reflection coefficients of orders 1..L. They end early where the errors are lost in
// rounding, as those of an exact sinusoid are.
std::vector<double> burg_reflections(Values products, Values head, Values tail);

// Of a series about zero, which is longer than the order.
std::vector<double> burg_reflections(Values x, Index order);

// Returns the reflections of a series about its mean, by Burg's own recursion on the errors. That
// loses half as many digits as the lagged sums do.
std::vector<double> burg_reflections_by_lattice(const Series& x, Index order);

// Of a sample whose ends reach that order.
std::vector<double> burg_reflections(const AcfSource& source, Index order);

// The same about the mean that the autoregression itself estimates. The ends of a sharp cycle move
// the plain mean by far more than the spectrum at frequency zero allows, which looks like one more
// pair of roots.
std::vector<double> recentred_burg_reflections(const AcfSource& source, Index order);

}  // namespace armaid

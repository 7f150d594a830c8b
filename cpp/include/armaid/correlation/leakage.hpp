// Leakage of the sample ACF, and Burg's ACF, which is free of it.
//
// The sample ACF treats a series as zero beyond its ends. Those two jumps spread a sharp spectral
// peak over all frequencies, and everything made from that ACF then sees terms that are not there.
#pragma once

#include "armaid/correlation/series.hpp"
#include "armaid/correlation/source.hpp"

namespace armaid {

// The last lag that Burg's estimates reach; 0 for a source with gaps or without its ends.
Index burg_lags(const AcfSource& source);

// The lags to work from: those, unless they are fewer than `needed`, and then all.
Index best_lags(const AcfSource& source, Index needed);

// Lags 0..out.size() - 1 of the autoregression that Burg's method fits, whose partial
// autocorrelations are Burg's. Returns its order. That is less than the last lag only if the series
// is predicted to within rounding, and the later lags are then those of that autoregression.
Index burg_acf(const AcfSource& source, Output out);

struct BurgFit {
  Index order;            // as `burg_acf` returns it; any later coefficients are 0
  double share_of_error;  // the variance of the innovations over that of the series
  bool is_rough;          // whether the rounding of the lagged sums has left it few digits
};

// The coefficients of that autoregression itself, of the order ar.size(). If it would be rough and
// the series `x` is given, it comes from Burg's own recursion on that, at O(n) for each order.
BurgFit burg_autoregression(const AcfSource& source, Output ar, const Series* x = nullptr);

// Whether its first partial autocorrelations differ from Burg's by far more than their errors.
bool has_leaked(const AcfSource& source);

}  // namespace armaid

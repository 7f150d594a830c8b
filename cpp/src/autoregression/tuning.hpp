// The tuned constants of this folder, each with where it came from.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// Burg's autoregressions and leakage (burg.cpp, leakage.cpp, long_autoregression.cpp). Set by
// judgement.

// The lagged sums are taken to have this rounding, relative to the one at lag 0.
inline constexpr double kBurgRounding = 1e-14;
// The coefficients are trusted if that rounding moves them by less than this, which is far below
// their sampling error.
inline constexpr double kHarmlessBurgRounding = 1e-6;
// The lattice's errors are only rounding once their squares have fallen to this share.
inline constexpr double kRoundingOfLattice = 1e-28;
// The autoregression that gives the mean has at most this order, and this many values for each lag.
inline constexpr Index kMostRecentringOrder = 16, kValuesPerRecentringLag = 4;
// The test for leakage takes this many lags, since a leak shows as soon as the peak has been
// filtered out. With fewer values for each lag than the second figure, the two estimates differ by
// chance.
inline constexpr Index kMostLeakageLags = 8, kValuesPerLeakageLag = 4;
// Leakage may add this much to a chi-square, which is about what BIC asks of one more coefficient.
inline constexpr double kHarmlessLeakage = 6;
// An autoregression has faded if its later half holds this share of its squares, beyond noise. A
// root on the circle leaves an eighth.
inline constexpr double kFadedLaterShare = 0.01;

}  // namespace armaid

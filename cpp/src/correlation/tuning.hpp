// The tuned constants of this folder, each with where it came from.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// The noise that gaps add to an ACF (gap_noise.cpp, acf_autoregression.cpp). Set by judgement.

// The assumed ACF has at most this many lags. It ends at the second figure, whose square adds
// nothing.
inline constexpr Index kLongestAssumedAcf = 256;
inline constexpr double kNegligibleAssumedAcf = 0.003;
// The assumed AR takes at most this many partials, each clamped to the second figure. Noise can
// carry a partial to 1, where no AR exists.
inline constexpr Index kMostAssumedPartials = 64;
inline constexpr double kLargestAssumedPartial = 0.99;
// The effective length of a series with gaps comes from the mean divisor of this many lags.
inline constexpr Index kEffectiveLengthLags = 8;
// The noise counts as simple while gaps raise no partial's standard error by more than this factor.
inline constexpr double kMostSimpleNoiseSpread = 1.5;

// A changing variance (changing_variance.cpp). Set by judgement; bench/test_fits.py measures the
// robust test's level.

// The inflation of the ACF's variance is averaged as far as the usual grid of orders reaches.
inline constexpr Index kInflatedLags = 5;
// In fewer values, fourth moments mean nothing.
inline constexpr Index kLeastValuesForInflation = 30;
// A smaller inflation is ignored, since a 5% test of one lag then rejects under 7%.
inline constexpr double kLeastHarmfulInflation = 1.15;
// The test for a changing variance sums this many lags, and rejects at this many standard errors.
inline constexpr Index kChangingVarianceLags = 2 * kInflatedLags;
inline constexpr double kChangingVarianceCritical = 3;

// The prewhitening filter (prewhitening.cpp). Set by judgement; tests/correlation/test_ccf.py
// checks the level of the band.

// Another filter replaces that of Yule and Walker if it takes this much off -2 log L. Chance seldom
// does, and a filter that is worse by less leaves too little in the input to widen the band.
inline constexpr double kGainOfOtherPrewhitening = 10;
// None is tried if that one leaves more than this share of the variance. It leaves about 6 / n of a
// straight line's.
inline constexpr double kLargestLeakingShare = 0.3;
// An input trends if its filter's coefficients sum to this. The variances of both series are then
// compared over the second figure of stretches (ccf.cpp).
inline constexpr double kLeastTrendingArSum = 0.95;
inline constexpr Index kGrowthStretches = 5;

// The local Whittle estimate (long_memory.cpp).

// It takes n to the first power of frequencies, as Shimotsu and Phillips (2005) do. Its plot goes
// on to the second, which is the most that Robinson's (1995) theory allows.
inline constexpr double kUsualMemoryPower = 0.65, kLargestMemoryPower = 0.8;
// The estimate is normal only below d = 3/4 (Velasco 1999), and slow to become so near it. So one
// past the first figure is made again from the differences, at most as often as the second.
inline constexpr double kLargestSoundMemory = 0.6;
inline constexpr Index kMostMemoryDifferences = 2;
// What varies by no more than this many roundings of the series is flat. Set by judgement.
inline constexpr double kRoundingsOfFlatSeries = 16;

// The ACFs of a panel (acf.cpp). Set by judgement. bench/test_speed.py times the ACF.

// A task of a panel's ACFs repays its thread with this many products. Reading a value costs as much
// as the second figure.
inline constexpr Index kAcfTaskWork = Index{1} << 22, kAcfValueWork = 32;

}  // namespace armaid

// The tuned constants of this folder, each with where it came from.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// Burg's autoregressions and leakage (burg.cpp, leakage.cpp, long_autoregression.cpp). Set by
// judgement.

// The lagged sums are taken to have this rounding, relative to the one at lag 0.
inline constexpr double kBurgRounding = 1e-14;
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

// How sums are taken (product_sums.cpp, lag_products.cpp, lag_sums.cpp, series.cpp, acf.cpp,
// cross_products.hpp). Set by judgement. bench/test_speed.py times the ACF.

// A round of FFT blocks costs as much as this many lags would directly, and this many more for each
// stream. Starting and ending cost the last figure in rounds.
inline constexpr Index kFftRoundInLags = 32, kFftLagsPerStream = 4, kFftExtraRounds = 4;
// The FFT's longest block takes 60 MB at the widest.
inline constexpr Index kLongestFftBlock = Index{1} << 16;
// A thread is repaid by this many values of direct sums, or by this many rounds of the FFT.
inline constexpr Index kShortestSumSegment = Index{1} << 16, kFftRoundsPerSegment = 64;
// A series is split into at most this many tasks, whose partial sums take at most 8 MiB together.
inline constexpr Index kMostSumTasks = 1024, kMostPartialSums = Index{1} << 19;
// Up to this many values, the tiled kernel does not repay its set-up.
inline constexpr Index kMostUntiledValues = 512;
// This many of the last differences give the centre about which they are summed.
inline constexpr Index kValuesForCentre = 4096;
// A survey of this many values repays a thread.
inline constexpr Index kSurveySegment = Index{1} << 19;
// A task of a panel's ACFs repays its thread with this many products. Reading a value costs as much
// as the second figure.
inline constexpr Index kAcfTaskWork = Index{1} << 22, kAcfValueWork = 32;
// Doubles serve a lag regression while each pivot is this share of the sum of squares, which costs
// five digits.
inline constexpr double kLeastWellConditionedPivot = 1e-5;

// The roots of a polynomial (roots.cpp, factors.cpp). Set by judgement.

// Aberth's method gets this many rounds, since repeated roots converge only linearly. They are then
// polished in this many steps, each of which doubles the digits.
inline constexpr Index kMostAberthRounds = 500, kRootPolishingSteps = 8;
// A polynomial's value has this rounding, relative to the sizes of its terms.
inline constexpr double kPolynomialRounding = 0x1p-50;
// Rounding spreads a repeated root by at most this share of its size.
inline constexpr double kWidestRepeatedRoot = 0.2;
// In the hull that gives the first guesses, slopes that differ by less belong to one edge.
inline constexpr double kSameHullSlope = 1e-9;
// Factors whose distances from the circle agree to nine places are equally near.
inline constexpr double kFactorTieScale = 1e9;
// A root is imaginary if its real part is below this share of its imaginary part.
inline constexpr double kRealPartRounding = 1e-15;

}  // namespace armaid

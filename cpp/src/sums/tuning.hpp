// The tuned constants of this folder, each with where it came from.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// How sums are taken (product_sums.cpp, lag_products.cpp, lag_sums.cpp, series.cpp,
// cross_products.hpp). Set by judgement. bench/test_speed.py times the ACF.

// A round of FFT blocks costs as much as this many lags would directly, and this many more for each
// stream. Starting and ending cost the last figure in rounds.
inline constexpr Index kFftRoundInLags = 32, kFftLagsPerStream = 4, kFftExtraRounds = 4;
// The FFT's longest block takes 60 MB at the widest.
inline constexpr Index kLongestFftBlock = Index{1} << 16;
// Blocks go through the FFT one at a time from this many lags and direct products on, unless the
// series has the last figure in values for each lag, which fills the lanes with blocks. These came
// from timing all three methods on AVX-512.
inline constexpr Index kLeastLoneBlockLags = 512, kLeastLoneBlockProducts = 10'000'000;
inline constexpr Index kValuesPerLagToFillLanes = 64;
// A task of one long transform takes this many values.
inline constexpr Index kFftValuesPerTask = Index{1} << 17;
// Bluestein's method is quicker than a prime radix above these, by timing on AVX-512 and AVX2. The
// second is for a radix that leaves vector lanes empty.
inline constexpr Index kLargestFftRadix = 512, kLargestLoneFftRadix = 64;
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
// Doubles serve a lag regression while each pivot is this share of the sum of squares, which costs
// five digits.
inline constexpr double kLeastWellConditionedPivot = 1e-5;

}  // namespace armaid

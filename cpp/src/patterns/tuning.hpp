// The tuned constants of this folder, each with where it came from.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// The sweep's simulated errors (tracked.hpp, sweep_kernel.cpp, yule_walker.cpp). These follow from
// the precision of double-double, with margins set by judgement.

// A value counts as inaccurate when its simulated error is twice its size. Real rounding is 2^-104
// a step, so this noise trips at a relative error near 2^-50, a hundred times below what we
// promise.
inline constexpr double kStepNoise = 0x1p-53;
// Rounded input gets this noise, which is far above its real 2^-53.
inline constexpr double kInputNoise = 0x1p-37;
// A solution of the Yule-Walker equations may leave a few thousand roundings of double-double.
inline constexpr double kYuleWalkerRounding = 0x1p-92;
// Its last coefficient must agree this closely with the GPAC.
inline constexpr double kGpacAgreement = 1e-9;

// Determinants in long floats (determinants.cpp). Set by judgement.

// The float doubles in length until two tables agree this closely, up to this many words of 64
// bits.
inline constexpr double kDeterminantAgreement = 0x1p-24;
inline constexpr int kMostFloatWords = 128;
// The input is perturbed by a few hundred roundings. A value is zero if that moves it by the second
// figure's share of itself.
inline constexpr double kAcfPerturbation = 0x1p-44, kLargestPerturbedMove = 0.25;

// The test of an order (filtered.cpp, inference.cpp). Set by judgement; bench/test_accuracy.py
// measures its level and power.

// The statistic that scores an order has at most this many terms.
inline constexpr Index kMostRankedTerms = 24;
// The coefficients and the gaps' noise are refined in turn, this many times.
inline constexpr Index kGapNoiseRefinements = 3;
// A pivot below this share of its diagonal element is singular.
inline constexpr double kSingularPivot = 1e-13;
// A ridge on the gaps' noise starts at this share of the variance, and doubles at most this often.
inline constexpr double kFirstGapNoiseRidge = 0.01;
inline constexpr Index kMostGapNoiseRidges = 20;

// An ACF that was typed with few digits (typed_acf.cpp). Set by judgement, except as stated.

// Rounding is recognised up to this many decimals or significant digits. A value may be off its
// step by the second figure's share, which is the rounding of the finest.
inline constexpr int kMostTypedDigits = 10;
inline constexpr double kTypedStepTolerance = 1e-5;
// The arithmetic resolves no finer step than this. Rounding of at most the second figure's variance
// is harmless.
inline constexpr double kFinestTypedStep = 1e-13, kHarmlessTypedVariance = 1e-12;
// This many spare lags are ample to test an order. The second figure bounds all the lags, since a
// misfit costs their cube.
inline constexpr Index kSpareTypedLags = 16, kMostTypedLags = 32;
// A misfit is reweighted this many times.
inline constexpr int kMisfitRounds = 6;
// An order agrees up to this misfit for each lag, which is half a step, squared, over the variance
// of rounding.
inline constexpr double kMostMisfitPerLag = 3;
// A coefficient costs this much misfit. Rounding gives a needless one more once in 2,000 times.
inline constexpr double kTypedCoefficientPenalty = 12;

// Threads (tables.cpp). Set by judgement.

// A task repays its thread with this many cells in each lane.
inline constexpr Index kTableTaskCells = 4096;

// The robust θ test (inference.cpp, filtered.cpp). Set by judgement; bench/test_levels.py measures
// its size.

// The autoregression that gives the innovations has this many lags for each MA term. A longer one
// would fit the large shocks away, and the test would reject too often.
inline constexpr Index kArLagsPerMaTerm = 2;
// An AR part makes the cells depend on later lags too, so the inflation goes this many further.
inline constexpr Index kFurtherInflatedLags = 20;
// The squares of a cell's weights may pass its variance by this factor, for rounding.
inline constexpr double kMostExcessOfWeights = 1.001;

// A pattern is not clear if the test of its zeros rejects at this level (inference.cpp). Set by
// judgement; bench/test_suggestions.py measures how often a clear one is right.
inline constexpr double kLevelOfClearPattern = 0.01;

}  // namespace armaid

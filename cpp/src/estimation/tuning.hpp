// The tuned constants of this folder, each with where it came from.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// The innovations' share in the variance of the AR part. Rounding a coefficient moves the deviance
// by about 1e-15 √(n / share), which below this share would spoil a gradient.
inline constexpr double kLeastShare = 1e-15;

// Reflection coefficients stay within this, which leaves 1 - r² nine digits.
inline constexpr double kReflectionBound = 1 - 1e-7;

// The spectrum of lagged sums (summed_spectrum.cpp).

// A filter has faded after this many time constants. It leaves 1e-13, which is also a generous
// bound on the rounding of the sums, so one figure bounds both errors.
inline constexpr double kFadingTimeConstants = 30;
// With fewer lags, an evaluation's fixed costs would be most of its time.
inline constexpr Index kFewestLags = 64;
// An evaluation takes about five steps of the filter for each lag, so it pays from this ratio on.
inline constexpr Index kValuesPerUsefulLag = 8;
// The FFT that sums the lags takes some 110 doubles for each. Past the first count, which is 7 MB,
// that must stay under twice the series. The last count is the longest block that it takes.
inline constexpr Index kAffordableLags = 8192, kValuesPerStoredLag = 64, kMostSummedLags = 1 << 16;
// Summing again takes as long as about this many passes of the filter (timed at a million values).
inline constexpr int kPassesPerSummation = 3;
// An FFT's cost hardly grows with its lags, so it sums this many times those that are needed.
inline constexpr Index kSpareLagsFactor = 4;
// Without a pilot, a series whose innovations have a smaller share of its variance would pass the
// bound on the error at about 1e8 values.
inline constexpr double kShareThatNeedsPilot = 0.01;
// The pilot has room for eight resonances, and a sample that gives each coefficient to about 2%.
inline constexpr Index kPilotOrder = 16, kPilotSample = 4096;
// Its inverse fades within the lags that every long series has summed.
inline constexpr Index kPilotLags = 512;

// The coordinates of coefficient_space.cpp. The steps are in standard errors.

// It is the information of a prior that keeps each coefficient within about 1, since that of an
// overfitted model is singular.
inline constexpr double kCoefficientRidge = 1;
// The box is this many times √n standard errors wide. At 1, a model would already be another.
inline constexpr double kBoxWidth = 4;
// The deviance is rounded at about 1e-8, and is a parabola over a standard error. These steps leave
// a gradient six digits, and a Hessian five.
inline constexpr double kGradientStep = 0.01, kHessianStep = 0.05;
// Where the gains never settle, the rounding grows with n, to about 1e-5 at a million values. So
// the step grows with its root.
inline constexpr double kHessianStepPerRootLength = 2e-4;
// The likelihood bends at the edge of the region, so a step goes at most this share of the way.
inline constexpr double kStepsToEdge = 8;
// A frame is laid afresh after so many steps, or such a gain in deviance. Chosen on the long
// signals of bench/signal_recipe.py.
inline constexpr int kStepsPerFrame = 10;
inline constexpr double kGainWithinFrame = 100;
// Each barrier is about a thirtieth of the one before, as is usual in interior-point methods. The
// last moves the deviance by less than is printed.
inline constexpr double kBarriers[] = {1.0, 3e-2, 1e-3, 3e-5};

// Slow MA factors (slow_factors.cpp).

// A sum of four times the values has four times the variance, or under a slow factor the same. This
// lies between, at a root of about 0.96.
inline constexpr double kMostGrowthOfSums = 1.25;
// So many block means are fitted in a few milliseconds. With fewer blocks than the second figure,
// or shorter ones than the last two, the rest of the model would bias ρ.
inline constexpr Index kFirstBlockMeans = 8192, kFewestBlocks = 32;
inline constexpr Index kShortestBlock = 64, kFewestCyclesInBlock = 8;
// A root just too far in for one length of block is about 0.95 for the next.
inline constexpr Index kBlockRatio = 10;
// The fit of the block means starts off the flat bound. Below the least root a block is too long to
// show ρ to 1%.
inline constexpr double kFirstBlockRoot = 0.95, kLeastBlockRoot = 0.6;
// A true factor gains log(4/3) for each of at least 128 means, which is twice this.
inline constexpr double kLeastBlockGain = 18;
// That fit should leave the exact one nothing to gain, since each of its steps is a pass.
inline constexpr double kBlockTolerance = 1e-4;
// A fit that finds a slow factor takes under half as many steps.
inline constexpr int kMostBlockSteps = 40;
// The exact fit may end this short of its optimum, which is 0.005 in the log-likelihood.
inline constexpr double kToleranceOfPasses = 0.01;

}  // namespace armaid

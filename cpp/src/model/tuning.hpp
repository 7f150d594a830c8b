// The tuned constants of this folder, each with where it came from. All were set by judgement, for
// the reasons given.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// Rounding (arma.cpp, forecast.cpp, paths.cpp, design_matrix.cpp).

// A stationary model's reflection coefficients lie within this. A unit root in decimal
// coefficients, such as (1.4, -0.4), may land a rounding inside 1.
inline constexpr double kStationaryBound = 1 - 0x1p-44;
// Once the error of Wilson's factorisation is below this share of the variance, a rise is rounding.
inline constexpr double kNearlyFactorised = 1e-9;
// In a sum of models, a last autocovariance below this share of the variance is rounding.
inline constexpr double kRoundingOfModelSum = 0x1p-50;
// Differencing and filtering may add up this many roundings of a value. A regression's effect is
// less exact than the values, by the second figure.
inline constexpr double kRoundingsOfResidual = 64, kRoundingsOfBeta = 16;
// Simulated paths ignore any uncertainty of the state below this share of one shock's variance.
inline constexpr double kNegligibleStateVariance = 1e-6;
// A decaying outlier ends when its effect has fallen to this.
inline constexpr double kFadedEffect = 1e-30;

// Filling gaps (gap_equations.cpp, missing_values.cpp).

// The preconditioner follows an MA part for this many lags. A longer band costs more than the steps
// that it saves.
inline constexpr Index kPreconditionerMaLags = 16;
// Its relative ridge keeps the pivots of a long run of gaps above their rounding.
inline constexpr double kPreconditionerRidge = 1e-12;
// The solver takes at most this many steps, which bounds the cost where many gaps converge slowly.
inline constexpr int kMostGapSolverSteps = 60;
// The squares of a solution may exceed their least by this many variances of an innovation.
inline constexpr double kToleranceOfGapMeans = 1e-3;
// Draws may bias the deviance of a later fit by this much. The bias is up to their excess of
// squares times the share of gaps.
inline constexpr double kMostBiasOfDraws = 0.1;
// A block is drawn given a margin of this many values, and this many times the model's reach, on
// either side. The block is the last figure times as long as a margin.
inline constexpr Index kLeastDrawMargin = 256, kReachesInDrawMargin = 8, kMarginsInDrawBlock = 32;

// A window must overlap the fitted values by this many, since fewer may be equal by chance
// (window_start.cpp).
inline constexpr Index kLeastWindowOverlap = 8;

// Threads (paths.cpp, simulate.cpp).

// Fewer simulated values than these are quicker on one thread, for future paths and for new series.
inline constexpr Index kLeastThreadedPathValues = 1 << 16;
inline constexpr Index kLeastThreadedDraws = 1 << 16;

}  // namespace armaid

// The tuned constants of this folder, each with where it came from.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// The pass over the series (cross_products.cpp). Set by judgement; bench/test_vector.py times it.

// The rows that are converted at a time, and those that are sampled for a centre and a unit.
inline constexpr Index kVectorBlockRows = 512, kSampledVectorRows = 64;
// The rows that a QR factor takes at a time (lag_design.cpp).
inline constexpr Index kFactoredVectorRows = 128;
// A task repays its thread with this many products. The sums of all tasks are kept until the end,
// so there are at most this many tasks and sums.
inline constexpr Index kLeastVectorTask = 1 << 23, kMostVectorTasks = 64, kMostTaskSums = 1 << 23;

// The next limits follow from rounding, which is about 1e-16 of a correlation.

// A series is collinear if the others leave less than this share of its variance, and determined
// if the past and the others leave less than the second.
inline constexpr double kCollinearVariance = 1e-12, kDeterminedVariance = 1e-22;
// A standardised series has no part in such a relation if its weight is below this.
inline constexpr double kNegligibleWeight = 1e-4;

// A regression from correlations is made again from the series if it magnifies their rounding more
// than this (lag_design.cpp). Without the series it is refused once the magnification times √n
// passes the second, where rounding nears a tenth of the sampling error.
inline constexpr double kMostMagnification = 1e9, kRefusedMagnification = 1e14;

// A cell of the matrix GPAC is solved directly if moving the correlations by the first share moves
// it by more than the second. Its system is singular past this condition number.
inline constexpr double kGpacPerturbation = 0x1p-51, kGpacTolerance = 2e-10, kSingularGpac = 1e12;

// The note on unit roots (unit_roots.cpp) uses the square of Dickey and Fuller's 5% point with a
// constant, which is -2.86. The order for the correlations and the GPAC is set by judgement.
inline constexpr double kVectorUnitRootStatistic = 8.18;
inline constexpr Index kUnitRootVarOrder = 4;

// The descent (varma_descent.cpp). Set by judgement, and checked against SciPy's minima.

// It ends when a step promises to lower the deviance by less than this, in a fit and in a search.
inline constexpr double kVarmaTolerance = 1e-8, kVarmaSearchTolerance = 0.02;
// Each round starts from Gauss and Newton's matrix, and updates it for at most so many steps.
inline constexpr int kMostVarmaRounds = 40, kVarmaStepsPerRound = 8, kMostVarmaShortenings = 12;
// That matrix is taken over at most these rows, with a ridge between these shares of its scale.
inline constexpr Index kVarmaCurvatureRows = 1024;
inline constexpr double kLeastVarmaRidge = 1e-6, kFirstVarmaRidge = 1e-3, kMostVarmaRidge = 1e3;
// A step that was cut below this share ends its round. The ridge grows after a first step that
// short, and decays after a whole one.
inline constexpr double kShortVarmaStep = 0.1, kVarmaRidgeGrowth = 30, kVarmaRidgeDecay = 10;
// A start that is not invertible has its MA roots moved by this factor until it is.
inline constexpr double kVarmaShrinkage = 0.95;
// An inverse MA root of this modulus gets a note (varma_fitting.cpp). Half of the error in the
// first residual then lasts for 35 steps.
inline constexpr double kNearUnitMaRoot = 0.98;

// The search (identify.cpp). The allowances were chosen on seeds 0 to 2 of bench/vector_recipe.py
// and seed 1 of the stored families, and the rest by judgement.

// The long autoregression of Hannan and Rissanen reaches (ln n) to this power.
inline constexpr double kLongVarPower = 1.25;
// An order is fitted if its two-stage score is within this margin of the best fit, after an
// allowance. That is a multiple of the first stage's noise and, for an order no larger than the
// best, a share of its MA part's gain. These multiples lose 1 in 1,500 of the orders that fitting
// all would find, with a tenth of the fits.
inline constexpr double kVarmaScreeningMargin = 10;
inline constexpr double kLargerOrderAllowance = 0.5, kSmallerOrderAllowance = 4;
inline constexpr double kTruncationAllowance = 0.1;
// A descent is dropped if it would trail the best even with this many times its last round's gain.
inline constexpr double kVarmaOptimism = 3;

}  // namespace armaid

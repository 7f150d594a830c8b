// The tuned constants of this folder, each with where it came from. Scores and margins are in units
// of -2 log L. The search as a whole was developed on the families of bench/wide_recipe.py, and
// bench/test_search.py measures it on them. No tuning of a single figure is recorded unless its
// comment says so.
#pragma once

#include "armaid/numeric/types.hpp"
#include "estimation/tuning.hpp"

namespace armaid {

// The size of the grid (budget.cpp). These are the usual rules of thumb.

// A coefficient needs this many values, and a seasonal one this many periods. With fewer, a search
// finds patterns in noise.
inline constexpr Index kValuesPerCoefficient = 10, kPeriodsPerCoefficient = 3;
// One coefficient is allowed from twice its model's parameters, counting the mean and the variance.
inline constexpr Index kLeastForOneCoefficient = 6;

// Approximate fits (approximate_fits.cpp). Set by judgement.

// A fit goes on while it may come this near the best score. A model that far behind has about an
// eighth of the best one's weight.
inline constexpr double kContentionMargin = 4;
// A fit stops when its next step predicts a smaller gain, which would seldom change the ranking.
inline constexpr double kLeastScoringDecrease = 0.3;
// All later steps are taken to gain at most this multiple of what the next one predicts. The
// multiple rises by 1 each time the prediction grows by the second figure.
inline constexpr double kScoringOptimism = 2, kDecreasePerOptimism = 30;
// A quick search and a full one take this many steps. Further ones only creep along a ridge.
inline constexpr int kQuickScoringRounds = 6, kMostScoringRounds = 20;
// After a step fails, this share of it is tried.
inline constexpr double kScoringBacktrack = 0.4;
// A seasonal fit whose errors keep at most this share of the variance is sharp, and is scored again
// exactly. That is not worth its cost if it lies more than the second figure behind.
inline constexpr double kSharpFitShare = 0.05, kRescoringMargin = 500;
// The error in its score has also drawn it from its optimum, so it may yet gain this share of that
// error.
inline constexpr double kMisledShare = 0.15;

// Which orders get an approximate fit (screening.cpp). Set by judgement.

// This many regular parts are screened, and as many seasonal ones. They fill the widest vector.
inline constexpr Index kPartsScreened = 8;
// Hannan and Rissanen's regressions overfit, so most orders are picked under this multiple of the
// criterion's penalty.
inline constexpr double kScreeningPenaltyFactor = 3;
// An exact fit this near an MA bound gives all its neighbours new starts.
inline constexpr double kRestartClearance = 0.01;
// A neighbour that lies this far behind its new start has found another optimum.
inline constexpr double kRestartShortfall = 1;
// This share of the loss from dropping a root remains once the other coefficients have adjusted.
inline constexpr double kStartLossLeft = 0.4;

// Starts from a neighbour's fit (derived_starts.cpp, inverse_roots.cpp). Set by judgement.

// A start keeps the smaller of 0.01 and 2 / n from an MA bound, and the last figure from an AR one.
inline constexpr double kMostStartMaClearance = 0.01, kStartMaClearanceTimesLength = 2;
inline constexpr double kStartArClearance = 1e-6;
// A last reflection coefficient below this is dropped, since its inverse root is as good as 0.
inline constexpr double kNegligibleLastReflection = 1e-8;

// The stepwise search (order_search.cpp). Set by judgement, except for the first.

// Models this close are as good as tied, by the customary bound for information criteria.
inline constexpr double kAsGoodAsTied = 2;
// This many of the best approximate fits are fitted exactly, and the steps reach the others. One
// that lies the second figure behind is dropped even if it has no optimistic score to judge by.
inline constexpr Index kExactShortlist = 4;
inline constexpr double kFarBehindShortlist = 20;
// The residuals restart the search at most this often. Each round may add a pair of roots.
inline constexpr int kMostResidualRounds = 4;
// This many moves among approximate fits are enough to cross the grid.
inline constexpr int kMostApproximateMoves = 8;
// An exhaustive search spares no time, so it fits more closely than a ranking needs.
inline constexpr double kExhaustiveTolerance = kRankingTolerance / 20;
// The result lists at least this many candidates. Approximate fits make up the number.
inline constexpr Index kLeastListedCandidates = 10;

// Orders near the chosen one (nearby_orders.cpp). Set by judgement.

// At most this many have their rivals fitted, which covers the default grid without a season.
inline constexpr Index kMostNearbyCentres = 24;

// Orders that the residuals point to (residual_search.cpp). Set by judgement.

// Ljung and Box's test of the residuals takes these lags and this level. The level is the share of
// series that pay for a wider search in vain.
inline constexpr Index kWhitenessLags = 16;
inline constexpr double kWhitenessLevel = 0.01;
// This many new fits are followed up, if they lie within the margin of the best. The first pair
// holds if the residuals pass as white, and the second if they do not.
inline constexpr Index kFollowedIfWhite = 1;
inline constexpr double kMarginIfWhite = 5;
inline constexpr Index kFollowedIfCorrelated = 3;
inline constexpr double kMarginIfCorrelated = 15;
// A pair of roots is tried if the score test foresees this share of BIC's price for it.
inline constexpr double kForeseenShareOfPair = 0.6;
// At most this many places for a pair are tried beside one model.
inline constexpr Index kMostCommonRootsTried = 4;
// A descent from a new fit moves only to a neighbour that gains this much.
inline constexpr double kLeastDescentGain = 0.5;

// The score test for nearly cancelling roots (common_roots.cpp). Set by judgement.

// The memory of a root z is 1 / (1 - |z|) lags. The memories tried grow by this ratio, so that each
// stands for those within a factor of 2.
inline constexpr double kShortestRootMemory = 4, kRootMemoryRatio = 3;
// This many lags for each step of memory hold 98% of the statistic.
inline constexpr double kLagsPerMemory = 2;
// The test reads at most this many lags of the residuals' ACF, and returns at most this many
// places.
inline constexpr Index kMostCommonRootLags = 512, kMostCommonRootPlaces = 12;

// Roots by the unit circle (unit_roots.cpp). Set by judgement, except for the last pair.

// A series of common length cannot tell a smaller modulus from 1.
inline constexpr double kLeastSoundModulus = 1.01;
// For seasonal roots that could cancel, that bound is raised to the power of the period, up to
// this. Past a year of months it would rule out sound models.
inline constexpr Index kMostSeasonalModulusPower = 12;
// An AR and an MA inverse root this close nearly cancel.
inline constexpr double kCancellingDistance = 0.3;
// A suspect model is rejected unless it wins by this much, as a true one soon does.
inline constexpr double kPenaltyPerFault = 10;
// Any other MA root on the circle costs min(150 / n, 4), as does each departure from the
// differences that the tests chose. On short series the tests forecast better than the likelihood
// alone. The rules for d were chosen with part of M3 in view, and the penalty for roots with all of
// it (docs/benchmarks.md).
inline constexpr double kLengthOfUnitPenalty = 150, kMostUnitRootPenalty = 4;

}  // namespace armaid

// The tuned constants of this folder, each with where it came from.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// Fisher scoring (fisher_scoring.hpp, information.hpp). Set by judgement; bench/test_search.py
// measures the search that rests on it.

// The gains count as settled once they change by less than this. Past the second figure an MA
// reflection coefficient is near its bound, and the limit is divided by the length.
inline constexpr double kRoughGainChange = 0.1, kScoringNearMaBound = 0.95;
// The information gets this ridge, or nearly cancelling roots could move without limit.
inline constexpr double kScoringRidge = 3;
// A step goes at most this share of the way to a bound. It is shortened to no less than the second
// share, or one coefficient by its bound would stall the rest.
inline constexpr double kScoringReach = 0.65, kLeastScoringStepShare = 0.3;
// A sharp model tries these shares of its move among the coefficients.
inline constexpr double kSharpMoveShares[] = {0.0625, 0.125, 0.25, 0.5, 1};
// This share of a move gives its effect on the reflection coefficients, by a finite difference.
inline constexpr double kReflectionMoveStep = 1e-6;
// A model is sharp, and its information ill-conditioned, if its `stiffness` is below this.
inline constexpr double kSharpShare = 1e-3;

// Which filter runs (across_gaps.hpp, one_model_filter.hpp, lane_covariance.hpp). Set by judgement,
// except as stated.

// DenseGapFilter and GapFilter break even at about these figures. The dense one needs a state this
// long, and a model is taken to remember a gap for this many lengths of its state.
inline constexpr Index kShortestDenseState = 12, kStatesRemembered = 20;
// The gaps within that memory must then exceed this count, plus one for each so many MA lags.
inline constexpr Index kLeastRememberedGaps = 4, kMaLagsPerRememberedGap = 8;
// The memory is this many times as long if this much of a unit spike is left at its end.
inline constexpr Index kGapMemoryStretch = 10;
inline constexpr double kClearTraceOfGap = 0.1;
// If the variance grows past this across a gap, only a square root of the covariance keeps enough
// digits.
inline constexpr double kMostVarianceAcrossGap = 1e5;
// Leaps over runs of gaps need a state of at most this length, which keeps their matrices within
// some 16 MB.
inline constexpr Index kLongestLeapingState = 64;
// By a count of multiplications, DenseGapFilter's steps are about this many times as cheap as
// GapFilter's.
inline constexpr Index kDenseFilterAdvantage = 16;
// One model lies across the lanes from this length of state on. A shorter state is quicker within a
// lane, where no load straddles two stores.
inline constexpr Index kShortestStateAcrossLanes = 20;
// From this many unknowns on, each row of their covariance repays a call to a vector kernel.
inline constexpr Index kLeastUnknownsAcrossVectors = 64;

// Filters that skip gaps (gap_filter.hpp, dense_gap_filter.hpp, covariance_factor.hpp). Set by
// judgement.

// A missing value among those that start the levels has this deviation. It bears on a prediction
// that it gives more than a hundredth of its variance.
inline constexpr double kDiffuseDeviation = 1e5;
inline constexpr double kLeastDiffuseVariance = kDiffuseDeviation * kDiffuseDeviation / 100;
// The dense filter carries the diffuse variance apart, and counts it from this size on.
inline constexpr double kLeastDenseDiffuseVariance = 0.01;
// A column of the covariance's factor that is this small adds nothing to a variance of 1 or more.
inline constexpr double kNegligibleFactorColumn = 1e-7;
// GapFilter does not check settled gains again, so its test is this many times as strict.
inline constexpr Index kSettlingCaution = 1000;
// A pivot below this share of the first variance counts as zero.
inline constexpr double kPresamplePivotRounding = 1e-14;

// Gaps as additive outliers (gaps_as_outliers.hpp). Set by judgement, except as stated.

// The method may take this many vectors of memory, which is 64 MB at the widest.
inline constexpr Index kMostGapOutlierVectors = Index{1} << 20;
// A whitened unit spike has ended when a block of it has less than this sum of squares.
inline constexpr double kNegligibleSpikeSquares = 1e-15;
// The gaps are collinear if a pivot is below this share of its diagonal entry.
inline constexpr double kLeastGapPivot = 1e-6;
// The gaps may explain this multiple of the squares that remain. A subtraction that loses three
// digits still leaves the twelve that finite differences need.
inline constexpr double kMostCancelledByGaps = 1e3;
// A step of GapFilter is costed as this many passes over each column, and this many multiplications
// for its divisions, at about 25 for each of four.
inline constexpr Index kGapFilterColumnPasses = 4, kGapFilterDivisionCost = 100;

// Precise gains (lane_models.hpp). They follow from the rounding of doubles.

// With an AR part of more variance, doubles would leave the gains under ten digits.
inline constexpr double kMostPlainVariance = 1e5;
// Seven digits serve the likelihood of a short series. Precise starts were timed at 5% of the
// search of a monthly one.
inline constexpr Index kShortForPrecision = 1000;
inline constexpr double kMostPlainVarianceWhenShort = 1e8;
// Past this product of the steps and the variance of 1 / ma(B), doubles would cost the deviance
// 0.003. A single root on the circle gives that variance half the steps, and stays in doubles.
inline constexpr double kMostPlainMagnification = 3e13, kMostInverseVariancePerStep = 20;
// A double root cannot reach that product in fewer steps. The second figure keeps the test's cost
// under a tenth of a pass.
inline constexpr Index kFewestPreciseSteps = 2048, kPreciseStepsPerLag = 16;

// The work of a filter (filter.hpp), counted in updates of one gain. Both figures are rough
// timings.
inline constexpr Index kCostOfFilterStep = 2, kCostOfPreciseGain = 8;

// Accuracy (lane_models.hpp, filter.hpp, whitening_kernel.cpp, predictor.hpp, by_spectrum.hpp). Set
// by judgement, except as stated.

// The gains count as settled when they have this much left to move. A regression magnifies the
// errors of whitened columns, so these need the second figure.
inline constexpr double kNegligibleChange = 1e-10;
inline constexpr double kNegligibleWhiteningChange = kNegligibleChange / 1000;
// Finite differences cannot see where terms of this size were dropped.
inline constexpr double kNegligibleTerm = 1e-11;
// The last variance of a sound filter is within the first figure of 1, plus this multiple of what
// the gains had left to move.
inline constexpr double kRoundingOfVariance = 1e-3, kSettlingAllowed = 10;
// The loops for short states follow the innovations' scale by Newton's steps, which err by the
// square of the variance's change. They take over once it falls by less than this in a block.
inline constexpr double kSlowFallOfVariance = 1e-4;
// The predictor's gains have settled at this change, whose square is below the variance's rounding.
inline constexpr double kSettledPredictorChange = 1e-10;
// A deviance from a spectrum may be off by this much, which is 0.005 in the log-likelihood. It was
// set by judgement.
inline constexpr double kMostSpectrumError = 0.01;

}  // namespace armaid

// The tuned constants of this folder, each with where it came from.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// The innovations' share in the variance of the AR part. Rounding a coefficient moves the deviance
// by about 1e-15 √(n / share), which below this share would spoil a gradient.
inline constexpr double kLeastInnovationShare = 1e-15;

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
// Summing again takes as long as about this many evaluations by the filter (timed at a million
// values).
inline constexpr int kPassesPerSummation = 1;
// An FFT's cost hardly grows with its lags, so it sums this many times those that are needed.
inline constexpr Index kSpareLagsFactor = 4;
// Without a pilot, a series whose innovations have a smaller share of its variance would pass the
// bound on the error at about 1e8 values.
inline constexpr double kShareThatNeedsPilot = 0.01;
// The pilot has room for eight resonances, and a sample that gives each coefficient to about 2%.
inline constexpr Index kPilotOrder = 16, kPilotSample = 4096;
// Its inverse fades within the lags that every long series has summed.
inline constexpr Index kPilotLags = 512;
// Its errors are summed in blocks of at least a megabyte, whose overlaps add at most a sixteenth.
inline constexpr Index kShortestPilotBlock = Index{1} << 17, kPilotBlockPerLag = 16;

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

// When a fit stops (optimiser.cpp). These are in units of deviance, and were set by judgement.

// A fit that is reported has the first tolerance. The second is enough to rank orders.
inline constexpr double kFullTolerance = 1e-7, kRankingTolerance = 0.02;
// A score this much lower belongs to another optimum, and not to a closer fit of the same one.
inline constexpr double kAnotherOptimum = 1;
// Two runs to one optimum differ by less than this.
inline constexpr double kTieOfOptima = 1e-6;
// Finite differences resolve no less than this for each term of the likelihood. A line search gives
// up when it expects to gain less than the second figure, which is the deviance's rounding.
inline constexpr double kResolutionPerTerm = 1e-11, kRoundingOfDeviance = 1e-8;
// A fit has converged if no step succeeds and the predicted fall is below this.
inline constexpr double kAsGoodAsConverged = 0.01;
// All later steps are taken to gain at most this multiple of what the next one predicts.
inline constexpr double kOptimiserOptimism = 4;

// The optimiser's steps (optimiser.cpp). Set by judgement, except where a source is named.

// A step goes at most this share of the way to a bound. A coefficient with less room than the
// second figure must not shorten the others' step.
inline constexpr double kOptimiserReach = 0.85, kRoomAtBound = 0.01;
// A distance to a bound is at least this, since it is divided by.
inline constexpr double kLeastDistanceToBound = 1e-12;
// Seasonal AR coefficients stay within this beside a seasonal MA part. A fixed season draws their
// roots together, on a ridge that ends in rounding noise.
inline constexpr double kCancellingBound = 1 - 1e-4;
// Within this of an MA unit root the deviance falls in a line, well past any parabola.
inline constexpr double kLinearReachOfMaBound = 0.07;
// The Hessian is measured again within this distance of an MA bound, each time that the distance
// has shrunk by the second figure.
inline constexpr double kRemeasuredClearance = 1e-3, kRemeasuredShrinkage = 5;
// The Hessian's diagonal grows by this share of itself, and the mean's entry by the second figure.
inline constexpr double kRelativeHessianRidge = 1e-6, kMeanHessianRidge = 1e-9;
// The line search has the usual constant in Armijo's condition, and the usual safeguards: a
// backtrack keeps between these shares of the step.
inline constexpr double kSufficientDecrease = 1e-4, kLeastBacktrackShare = 0.1;
inline constexpr double kMostBacktrackShare = 0.5;
inline constexpr int kMostBacktracks = 12;
// These are Powell's values for damping the BFGS update.
inline constexpr double kPowellCurvature = 0.2, kPowellDamping = 0.8;
// The likelihood's features at an MA unit root are about 1/n wide. A fit that ends within the first
// figure over n is probed from there inwards, by this ratio, up to the last distance.
inline constexpr double kNearestProbe = 4, kProbeRatio = 8, kFarthestProbe = 0.1;
// Probing stops at this rise in deviance, which chance does not undo further in.
inline constexpr double kPastAnyDip = 20;

// Roots on the unit circle (parameters.cpp). Set by judgement.

// A series of n values cannot tell a modulus within this over n from 1.
inline constexpr double kModulusResolution = 5;
// However short the series, a root further than this from the circle is not on it.
inline constexpr double kMostDistanceFromCircle = 0.001;

// Starting values (hannan_rissanen.cpp and its kernel, series_statistics.cpp). Set by judgement.

// The inverse roots of a start are pulled within these moduli. MA roots keep further from the
// circle than AR ones, since the gradient vanishes on it.
inline constexpr double kStartArModulus = 0.999, kStartMaModulus = 0.97;
inline constexpr double kStartSeasonalArModulus = 0.99, kStartSeasonalMaModulus = 0.9;
// The factor that pulls them in starts at the first figure, and is squared until it passes the
// second.
inline constexpr double kFirstRootShrinkage = 0.98, kLastRootShrinkage = 0.01;
// The long autoregression has at most this many lags, and the seasonal one this many spare ones.
inline constexpr Index kMostStartLags = 256, kMostSpareSeasonalLags = 12;
// The regressions get a ridge of this share of the variance of the errors.
inline constexpr double kStartRidgeShare = 1e-4;
// This many residuals of a seasonal model are ample for the start of its regular part.
inline constexpr Index kAmpleValuesForStart = Index{1} << 15;
// The tapered mean fades at most this many values at either end, and at most one in the second
// figure.
inline constexpr Index kMostTaperedValues = 512, kValuesPerTapered = 8;

// Starts that respect fixed coefficients (constrained_fit.cpp). Set by judgement.

// A start with all its roots at one end has reflection coefficients of this size.
inline constexpr double kReflectionAtOneEnd = 0.9;
// Inverse roots shrink by this factor until the fixed values make a model. They grow back in
// strides no shorter than the second figure, within this many trials in all.
inline constexpr double kFeasibleShrinkage = 0.98, kLeastFeasibleStride = 1e-7;
inline constexpr int kMostFeasibleTrials = 400;
// After each stride, the free coefficients are centred to this tolerance.
inline constexpr double kCentringTolerance = 1e-3;
// A start outside the region is drawn in by this factor at a time, down to this share of the way.
inline constexpr double kInwardShrinkage = 0.8, kLeastInwardShare = 1e-9;

// How a series is held (standardised_series.cpp, approximate_likelihood.cpp). Set by judgement.

// Lagged sums this far out serve MA roots up to about 0.94, and seasonal ones up to 0.7. From the
// last length on, twice the lags were timed at under a third more, and serve roots up to 0.97.
inline constexpr Index kFirstSummedLags = 512, kFirstSummedPeriods = 128,
                       kLengthForMoreLags = 1 << 16;
// From this ratio of length to lags on, lagged sums are faster than the filter.
inline constexpr Index kLengthPerSummedLag = 16;
// Gaps are taken as spikes if there are at least this many values for each.
inline constexpr Index kValuesPerSparseGap = 16;
// A sample of this length gives the Hessian of a series with gaps to about 1%, in a megabyte.
// Sparse gaps repay only a sample that is smaller than the series by the second figure.
inline constexpr Index kLongestGapSample = Index{1} << 14, kValuesPerGapSampled = 128;
// At most this many values pass through the lanes at once, since each takes a vector of memory.
inline constexpr Index kMostInLanes = Index{1} << 19;
// The autoregression that stands in for a long series spans at least this many lags and periods.
inline constexpr Index kLeastSurrogateOrder = 512, kSurrogatePeriods = 48;

// Regression (regression_*.cpp). Set by judgement, except as stated.

// Columns are stored whole up to this many rows, as a second-level cache holds some tens of them.
inline constexpr Index kMostStoredRows = 8192;
// A column is redundant unless this share of its length is its own. That part must also exceed the
// second figure, which is the rounding of a scaled column before any difference.
inline constexpr double kLeastOwnColumnShare = 1e-7, kRoundingOfColumns = 0x1p-48;
// A root by the unit circle can wipe out a column, so its square gets these ridges.
inline constexpr double kRelativeColumnRidge = 1e-13, kAbsoluteColumnRidge = 1e-200;
// With more columns than this, solving for β costs more than all the gradients of a minimisation,
// so β alternates with the ARMA coefficients.
inline constexpr Index kMostColumnsSolvedJointly = 12;
// They alternate at most this often, and only while a round gains this many tolerances.
inline constexpr int kMostAlternations = 50;
inline constexpr double kLeastAlternationGain = 10;
// A smaller gain in deviance does not move β. The optimiser resolves as much at a million values.
inline constexpr double kNegligibleBetaGain = 1e-5;
// A shorter remainder adds nothing to a basis. It is the rounding of a state, for an outlier of
// size 1.
inline constexpr double kLeastBasisLength = 1e-14;

// Finite differences (standard_errors.cpp, regression_fit.cpp, acf_likelihood.cpp,
// coefficient_space.cpp). Set by judgement, except as stated.

// The mean's step is this many deviations of the differenced series. By an MA unit root the mean
// moves the innovations by its inverse distance, and the second figure bounds that move.
inline constexpr double kMeanHessianStep = 1e-3, kMostMoveByMean = 0.03;
// A coefficient takes this many steps to cross the width in which the likelihood is smooth, and no
// step is longer than the second figure.
inline constexpr double kHessianStepsAcross = 50, kLongestHessianStep = 2e-4;
// The one-sided difference of β takes this share of the Hessian's step. A hundredth showed rounding
// in fits of sharp models.
inline constexpr double kBetaShareOfStep = 0.1;
// The likelihood of an ACF has this rounding, over the innovations' share in the variance. Its step
// is the root of that, up to the second figure.
inline constexpr double kAcfLikelihoodRounding = 1e-15, kLongestAcfStep = 1e-3;
// Below this share, the steps are too long for one-sided differences.
inline constexpr double kLeastOneSidedShare = 1e-5;
// A step that has been halved this often is lost in rounding.
inline constexpr int kMostStepHalvings = 40;

// The gradient and the first Hessian (likelihood.cpp). Set by judgement.

// The likelihood has this rounding, over the innovations' share in the variance. A step is the root
// of that, within these limits.
inline constexpr double kLikelihoodRounding = 1e-15;
inline constexpr double kLeastDifferenceStep = 1e-7, kLongestDifferenceStep = 1e-3;
// An MA part that remembers for longer than this adds to the rounding in proportion. At a root on
// the circle, that of a million values was measured at about 1e-5 in the deviance.
inline constexpr double kHarmlessMemory = 1000;
// Below this share the likelihood bends so sharply that a one-sided difference misleads.
inline constexpr double kLeastForwardShare = 1e-3;
// Features are this many times as wide at an MA bound as at an AR one. The step shrinks to the
// second figure times their width, but for a coefficient not below the last share of itself.
inline constexpr double kMaWidening = 10, kStepPerWidth = 100, kLeastShareOfStep = 0.01;
// A step back must not leave the stationary region, so it goes one part in so many of the way.
inline constexpr double kStepsToArBound = 8;
// So many innovations and periods show the Hessian. At most 8 MB more are kept for the MA memory.
inline constexpr Index kLeastHessianInnovations = 96, kHessianPeriods = 4;
inline constexpr double kMostHessianInnovations = 0x1p20;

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
// A rough fit that tests a factor may do this much work for each value and point, which is some
// four passes of a short model. It was set by judgement.
inline constexpr double kRoughWorkPerValue = 16;
// The exact fit may end this short of its optimum, which is 0.005 in the log-likelihood.
inline constexpr double kToleranceOfPasses = 0.01;
// One step of Newton's ends that fit if it foretells a smaller gain than this, and is right within
// the second share. What is left is then about that share squared, times the gain.
inline constexpr double kMostNewtonGain = 1, kNewtonMisjudgement = 0.1;

}  // namespace armaid

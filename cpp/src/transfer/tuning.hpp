// The tuned constants of this folder, each with where it came from.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// The screening of orders (screening.cpp). Set by judgement; bench/test_transfer.py measures how
// often the search passes over the true model.

// A descent ends when its deviance falls by less than this, or after this many steps.
inline constexpr double kScreeningTolerance = 0.05;
inline constexpr int kMostScreeningSteps = 20;
// After the first of these counts of steps, an order is dropped if it would trail the best by the
// last figure even with the second times its predicted gain.
inline constexpr int kLeastScreeningSteps = 2;
inline constexpr double kScreeningOptimism = 3, kHopelessScore = 20;
// Two descents of one order have joined if their denominators' coefficients are this close.
inline constexpr double kJoinedDenominators = 0.03;
// These follow from the rounding of cross products: the ridge on their diagonal, and the share of
// the output's variance below which a fit counts as exact.
inline constexpr double kScreeningRidge = 1e-14, kLeastScreenedVariance = 1e-12;
// A batch of trials repays its thread with this many values.
inline constexpr Index kLeastThreadedScreening = 8192;
// The starts cover fast, slow and alternating responses, and resonances across the band.
struct StartingPole {
  double modulus, frequency;
};
inline constexpr StartingPole kStartingPoles[] = {
    {0.3, 0},     {0.7, 0},     {0.95, 0},   {0.7, 0.5},  {0.9, 0.03}, {0.85, 0.1},
    {0.85, 0.22}, {0.85, 0.36}, {0.9, 0.45}, {0.9, 0.16}, {0.9, 0.29}, {0.95, 0.5}};

// The exact fit (regression.cpp, descent.cpp, estimation.cpp). Set by judgement.

// A fit ends when its deviance would fall by less than this, which is 0.003 standard errors.
inline constexpr double kTransferTolerance = 1e-5;
inline constexpr int kMostTransferSteps = 200;
// A step that must be cut to less than this share is not taken.
inline constexpr double kLeastShareOfTransferStep = 1e-9;
// A fit that can descend no further has converged if it promised less than this.
inline constexpr double kAsGoodAsConvergedTransfer = 0.05;
// These keep the levels of a response within eight digits of its effect, so that doubles hold both.
// The first bounds a(1), and the second the root mean square of a whitened start of size 1.
inline constexpr double kLeastDenominatorAtOne = 1e-8, kLeastWhitenedStart = 1e-8;
// Errors below this many roundings of the largest value are no noise.
inline constexpr double kRoundingsOfResponse = 256;
// Until the noise is known, an autoregression of the output of at most this order stands in for it.
inline constexpr Index kPilotNoiseOrder = 4;
// Its reflection coefficients stay this far inside the unit circle, so that its filter can start.
inline constexpr double kLargestPilotReflection = 0.99;
// An input counts as wandering if n (1 - r(1)) is below this, where a random walk has about 5.
inline constexpr double kMostTurnsOfWanderingInput = 20;
// Another start is tried if the screening promises it this much gain, and for at most so many
// rounds.
inline constexpr double kLeastPromisedGain = 0.5;
inline constexpr int kMostTransferRounds = 8;
// The noise's starts are searched again once the deviance has fallen by this much.
inline constexpr double kStaleNoiseGain = 10;

// The search (identify.cpp, order_choice.cpp, cross_test.cpp). Set by judgement;
// bench/test_transfer.py measures it.

// The largest delay is at most this share of the series, since so many values are not scored.
inline constexpr double kLargestShareOfDelay = 0.25;
// An input has at most this many exact fits a round. They are of the orders that the screening puts
// within the second figure of the best, or the third if other inputs can adapt to them.
inline constexpr std::size_t kMostExactOrders = 6;
inline constexpr double kScreeningError = 3, kScreeningErrorBesideOthers = 12;
inline constexpr int kMostRankingSteps = 25;
// Several inputs start from a regression on all their lags if it has at most this many columns, and
// the second figure of values for each.
inline constexpr Index kMostColumnsOfLags = 128, kValuesPerColumnOfLags = 2;
// A note names a rival order whose score is within this much.
inline constexpr double kCloseRival = 2;
// Feedback is sought over each of these numbers of lags, and reported at this level for each.
inline constexpr Index kFeedbackLags[] = {2, 12};
inline constexpr double kFeedbackLevel = 0.002;
// It is not sought with fewer values than this for each of those lags.
inline constexpr Index kValuesPerFeedbackLag = 3;

// The impulse response (impulse_response.cpp, suggestions.cpp). Set by judgement;
// bench/test_transfer.py measures how often its intervals hold the true weights.

// The default of the last lag. It and the spare lags shrink until each weight has this many values.
inline constexpr Index kCustomaryWeightLag = 20, kValuesPerWeight = 5;
// The weights that are left out bias the last few that are fitted, so this many more are fitted.
inline constexpr Index kSpareLags = 6;
inline constexpr Index kLeastFreedomOfWeights = 8;
// The weights and the noise's filter are each estimated this many times.
inline constexpr int kWeightRounds = 3;
// Orders are suggested from the weights within this many lags of the largest, which bounds the
// cost.
inline constexpr Index kSuggestedReach = 48;
// A lag is redundant unless this share of its squares is its own. It follows from their rounding.
inline constexpr double kLeastOwnShareOfLag = 1e-13;

}  // namespace armaid

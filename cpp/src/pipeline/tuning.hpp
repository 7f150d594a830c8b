// The tuned constants of this folder, each with where it came from.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// What a series can support (feasible_options.cpp). Set by judgement.

// Beyond its regressors and differences, a model needs a value for the mean, one for the variance,
// and one to spare.
inline constexpr Index kLeastForAnyModel = 3;
// A series is nearly constant if all but this many values are the same. It must have the second
// figure's length, so that the others are a quarter at most.
inline constexpr Index kMostOffConstant = 2, kLeastForNearlyConstant = 8;
// In fewer usable values, an outlier or a scale cannot be told from noise.
inline constexpr Index kLeastForEffects = 12;
// A series is sparse if more than this share of its values are the same.
inline constexpr double kSparseShare = 0.4;

// The values that a forecast uses (prepared_series.cpp). Set by judgement, except as stated.

// It uses this many of the last values, or this many cycles of the longest season if that is more.
inline constexpr Index kRecentValues = 6000, kRecentCycles = 4;
// A season whose two cycles take more values than this is not worth them.
inline constexpr Index kMostForTwoCycles = 40000;
// Missing values cost time too: this many steps took about two seconds when nearly all were
// missing. It goes further back only to find the second figure's number of values.
inline constexpr Index kMostRecentSteps = Index{1} << 18, kLeastRecentValues = 100;
// A launch needs this many zeros before it, and as many values after it.
inline constexpr Index kLeastAroundLaunch = 8;

// Seasons that the dates propose (season_tests.cpp). Set by judgement.

// Noise is taken to give at least this strength, since STL smooths over few cycles however many
// there are.
inline constexpr double kLeastStrengthOfNoise = 0.15;
// A longer season is tested from the first strength beyond that of noise. The shorter one counts
// from the second.
inline constexpr double kNoticeableStrength = 0.3, kFaintStrength = kNoticeableStrength / 2;
// Strengths are measured on at most this many values, which hold hundreds of the longest ARIMA
// period.
inline constexpr Index kValuesForProposedSeasons = Index{1} << 18;
// Fourier terms that nobody asked for need strong evidence: this much deviance beyond their cost.
inline constexpr double kLeastSeasonSurplus = 12;

// When gaps are filled for the search (imputation.cpp). Set by judgement.

// Gaps are few if there are this many values for each, and filling them moves the deviance by at
// most the second figure.
inline constexpr Index kValuesPerImputedGap = 20, kMostImputedDeviance = 8;
// A mixture's search of a shorter series is quick without filling.
inline constexpr Index kLeastImputedForEnsemble = 100;
// A period that is still to be found is costed as this one.
inline constexpr Index kAssumedPeriodForCosts = 12;

}  // namespace armaid

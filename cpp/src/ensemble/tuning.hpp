// The tuned constants of this folder, each with where it came from. docs/benchmarks.md gives the
// data and the results. Guards and limits on cost were set by judgement.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// The weights (weights.cpp). Tuned on every third M3 series and on hourly M4 series.

// A weight is exp(-AICc / T). T is the length over the second figure, but at least the first.
inline constexpr double kLeastTemperature = 24, kValuesPerTemperature = 8;
// A member with a trend adds this to its log weight, which about doubles the weight.
inline constexpr double kLogPriorOfTrend = 0.7;
// A member below this share of the heaviest is not worth its time. A reserve keeps the second
// figure, so that its weight can be divided by.
inline constexpr double kNegligibleMemberWeight = 0.02, kLeastMemberWeight = 1e-12;

// The members (member_search.cpp, candidate_members.cpp, seasonal_forms.cpp, mixture.cpp). They
// were tuned as a whole on the same series.

// From this many values on, larger orders pay, and approximate fits alone may choose among them.
inline constexpr Index kAmpleMemberValues = 200;
// The search goes up to the first p and q below that length, and up to the second from it on.
inline constexpr Index kSmallMemberP = 3, kSmallMemberQ = 2, kLargeMemberP = 5, kLargeMemberQ = 3;
// In fewer values, AICc has no room for any model.
inline constexpr Index kLeastForAicc = 8;
// An exact model needs this many differenced values, since fewer may well be equal by chance.
inline constexpr Index kLeastExactDifferences = 4;
// An outlier's place counts as this many parameters, since it was picked from all the positions.
inline constexpr Index kParametersOfOutlierPlace = 3;
// An exact fit starts with its reflection coefficients within the first bound. One that drops a
// drift starts within the second, since the drift may have held an MA root on the circle.
inline constexpr double kMemberStartBound = 0.99, kDriftlessStartBound = 0.95;
// Its tolerance is the length over the second figure, but at least the first. That is far below
// what moves a weight.
inline constexpr double kLeastMemberTolerance = 0.5, kValuesPerMemberTolerance = 2000;
// It takes at most this many steps and trials, since further ones only creep along a ridge. Past
// the last figure's period, even those cost too much.
inline constexpr int kMostMemberSteps = 10, kMostMemberTrials = 14;
inline constexpr Index kLongestRefinedPeriod = 60;
// Fewer values cannot show that a slope changes.
inline constexpr Index kLeastForTwoDifferences = 12;
// A seasonal difference must leave this many observed values, for a variance to go by.
inline constexpr Index kLeastAfterSeasonalDifference = 8;
// Below this ratio of the highest value to the lowest, the log and the root are the level again. If
// all values are below the second figure, the Box-Cox form of the root would round them away.
inline constexpr double kLeastRangeForScales = 1.01, kLeastValueForRoot = 1e-10;
// The odds are modelled only within this factor of 1, which leaves their forecasts a hundred
// decades before they would overflow.
inline constexpr double kLargestOdds = 1e200;

// Odd values (anomalies.cpp, candidate_members.cpp, latest_outliers.cpp). These rules were chosen
// with made-up series, M1, Tourism and the tasks of bench/test_forecast_tasks.py in view.

// An outlier must pass the critical t by this margin, and at most this many are taken out.
inline constexpr double kGrossOutlierMargin = 4;
inline constexpr Index kMostGrossOutliers = 10;
// A decaying outlier is still open for this many steps, until a quarter of it is left.
inline constexpr Index kStepsOfOpenDecay = 4;
// The log is preferred unless its remainders are this many times as large. Most effects are in
// proportion to the level, which the bulk of the values does not show.
inline constexpr double kPreferenceForLog = 1.1;
// Without a season, a shorter series cannot tell an episode from a turn of its trend.
inline constexpr Index kLeastForPlainEpisodes = 48;
// The running median reaches at least this far for recurring effects, and for episodes. The first
// is short, so that the level follows a yearly season of weeks.
inline constexpr Index kLeastRecurrenceReach = 6, kLeastEpisodeReach = 12;
// Its reach is at most the length over this.
inline constexpr Index kValuesPerMedianReach = 4;
// Taking an effect off a value may use this share of the room between the series and a limit.
inline constexpr double kShareOfRoomToLimit = 0.75;
// Each occurrence of an effect counts this much of the next, since the level may have moved.
inline constexpr double kOccurrenceDiscount = 0.75;

}  // namespace armaid

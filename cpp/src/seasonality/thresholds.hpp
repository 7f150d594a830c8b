// What the tests for seasons and for differences agree on.
#pragma once

#include <algorithm>

#include "armaid/regression/unit_root.hpp"
#include "armaid/select/seasonality.hpp"

namespace armaid {

inline constexpr double kDaysInWeek = 7, kDaysInYear = 365.25;

// At the level of 5%.
inline bool rejects(const TestResult& test) { return test.pvalue < 0.05; }

// The values in which periods are sought: twenty cycles of the longest, at a bounded cost.
inline constexpr Index kValuesForPeriods = 8192;
inline Values recent_values(Values all) {
  return all.last(std::min<Index>(std::ssize(all), kValuesForPeriods));
}

// The last ones, by which a season's strength is measured. More would not move it.
inline constexpr Index kPeriodsForStrength = 64;

// From this many cycles on, a seasonal AR term cannot hold a fixed shape: its bound of 1 - 1e-4
// would forget a fifth of it. The ratio is twice what a seasonal difference costs in deviance for
// each season, and chance passes it once in 10,000 with so many blocks.
inline constexpr Index kCyclesForLastingSeason = 2048, kBlocksForLastingSeason = 32;
inline constexpr double kLastingShapeRatio = 20;
// Over blocks so many times as long, a random walk outgrows a fixed shape by the square of that.
// Chance gives a steady level the growth below less than once in 10,000.
inline constexpr Index kScaleOfShortBlocks = 8;
inline constexpr double kWanderingGrowth = 4;

// A period must fit three times.
inline Index longest_findable_period(Index size) { return std::min(size / 3, kLongestFoundPeriod); }

// The customary seasonal strength that calls for a seasonal difference.
inline constexpr double kStrongSeason = 0.64;

// With under three periods, noise alone reaches that.
inline double strong_season(Index size, Index period) {
  constexpr double kStrongWhenShort = 0.85;
  return size < 3 * period ? kStrongWhenShort : kStrongSeason;
}

// Whether the strength can be measured at all.
inline bool spans_over_two_periods(Index size, Index period) { return size > 2 * period; }

}  // namespace armaid

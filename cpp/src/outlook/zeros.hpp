// Series that are often zero: by the season, as a shop's on Sundays, or by chance.
#pragma once

#include "armaid/correlation/series.hpp"

namespace armaid {

// The phases that have been zero in every recent cycle, where chance cannot explain that.
class SeasonalZeros {
 public:
  SeasonalZeros(const Series& x, Values periods);

  // Positions count from the first of x, and go on past its end.
  bool contains(Index position) const;

 private:
  struct Season {
    double period;
    std::vector<bool> is_zero;  // at each phase
  };
  std::vector<Season> seasons_;  // those that have any
};

// Whether much of the rest is zero too, by chance and up to the latest values, as in demand for a
// spare part.
bool has_intermittent_demand(const Series& x, Values periods, const SeasonalZeros& seasonal);

// The latest values that are not zero, in rising order.
std::vector<double> recent_sizes(const Series& x);

}  // namespace armaid

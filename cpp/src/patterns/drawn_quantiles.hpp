// Intervals for the cells of a table, from the tables of many random draws.
#pragma once

#include <algorithm>
#include <cmath>

#include "armaid/numeric/types.hpp"

namespace armaid {

// Moves each bound out to its quantile among the tables, which are laid end to end.
inline void widen_to_quantiles(Values tables, double level, Output low, Output high) {
  const Index cells = std::ssize(low), draws = cells ? std::ssize(tables) / cells : 0;
  if (draws == 0) return;
  std::vector<double> values(draws);
  const auto outside = static_cast<Index>(draws * (1 - level) / 2);  // on either side
  for (Index cell = 0; cell < cells; ++cell) {
    for (Index draw = 0; draw < draws; ++draw) {
      const double value = tables[draw * cells + cell];
      values[draw] = std::isnan(value) ? kInfinity : value;
    }
    const auto ranked_at = [&](Index rank) {
      std::nth_element(values.begin(), values.begin() + rank, values.end());
      return values[rank];
    };
    low[cell] = std::fmin(low[cell], ranked_at(outside));
    high[cell] = std::fmax(high[cell], ranked_at(draws - 1 - outside));
  }
}

}  // namespace armaid

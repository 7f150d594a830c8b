// The mean of each season over blocks of whole cycles, which keeps only a series' slow changes.
#pragma once

#include <algorithm>

#include "armaid/numeric/parallel.hpp"

namespace armaid {

// read(first, out) writes the series from position `first` on. With `integrates`, the means are of
// its running sums at the period. The result is a series with that period and a cycle for each
// block. Values after the last whole block are left out.
template <class Read>
std::vector<double> block_means(Index length, Index period, Index cycles_per_block, bool integrates,
                                Read read) {
  const Index block = cycles_per_block * period, blocks = length / block;
  std::vector<double> means(blocks * period), running(period), values(block);
  for (Index b = 0; b < blocks; ++b) {
    read(b * block, Output(values));
    for (Index season = 0; season < period; ++season) {
      double level = running[season], sum = 0;
      for (Index t = season; t < block; t += period) {
        level = integrates ? level + values[t] : values[t];
        sum += level;
      }
      running[season] = level;
      means[b * period + season] = sum / cycles_per_block;
    }
    check_interrupt();
  }
  return means;
}

}  // namespace armaid

#include "seasonality/fixed_season.hpp"

#include <numeric>

#include "correlation/block_means.hpp"
#include "seasonality/thresholds.hpp"

namespace armaid {

// It is the F test of the shapes of some blocks, each about its own mean. Taking them from the
// differences keeps a trend out of them.
bool has_fixed_season(const DifferencedSeries& x, Index period) {
  const DifferencedSeries changes = x.differenced();
  const Index cycles = changes.size() / period;
  if (cycles < kCyclesForFixedSeason) return false;
  const auto part = [&](Index first, Index count) { return changes.part(first, count); };
  const std::vector<double> shapes =
      block_means(changes.size(), period, cycles / kBlocksForFixedSeason, false, part);
  const Index blocks = std::ssize(shapes) / period;

  std::vector<double> totals(period);
  double squares = 0;
  for (Index b = 0; b < blocks; ++b) {
    const Values shape = Values(shapes).subspan(b * period, period);
    const double level = std::accumulate(shape.begin(), shape.end(), 0.0) / period;
    for (Index season = 0; season < period; ++season) {
      totals[season] += shape[season] - level;
      squares += (shape[season] - level) * (shape[season] - level);
    }
  }
  const double shared =
      std::inner_product(totals.begin(), totals.end(), totals.begin(), 0.0) / blocks;
  return shared > kFixedSeasonRatio * (squares - shared) / (blocks - 1);
}

}  // namespace armaid

// The vector loops behind LagSums and acf.
#pragma once

#include "armaid/correlation/lag_sums.hpp"
#include "simd/dispatch.hpp"

namespace armaid {

// How values become z = x scale - offset. Across gaps, z = weight × that + present, or 0 in a gap.
struct Mapping {
  double scale, offset;
  bool gaps = false;
  double weight = 1, present = 0;
};

struct Extent {
  double sum = 0, lowest = kInfinity, highest = -kInfinity;  // a NaN shows in the sum alone
};

struct LagKernels {
  static constexpr Index kShortSeries = 2048;  // values, which fit the first-level cache
  static constexpr Index kBlock = 1024;        // centred values that stay in that cache

  Extent (*extent)(const Series& x);

  // z[first..first + count - 1], with zeros outside the series.
  void (*read)(const Series& x, const Mapping& mapping, Index first, Index count, double* z);

  // This segment's share of Σ z[t] z[t+k], k = 0..max_lag, followed by its Σ z[t].
  // `begin` is a multiple of kMaxLanes, and the segments of a series must tile it.
  void (*products)(const Series& x, const Mapping& mapping, Index begin, Index end, Index max_lag,
                   bool exact, DoubleDouble* sums);

  // The sums of products about the mean, for a series of at most kShortSeries values.
  // Also the ends of an AcfSource, with `each_end` values of each.
  // False if the values are not all finite, of moderate size, and varied.
  bool (*short_products)(const Series& x, Index max_lag, double* sums, Index each_end,
                         double* ends);

  template <Simd>
  static const LagKernels& at();
};

}  // namespace armaid

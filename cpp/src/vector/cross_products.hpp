// The one pass over several series.
#pragma once

#include "vector/vector_series.hpp"

namespace armaid {

// The sums of the values u that the frame gives.
struct VectorSums {
  VectorFrame frame;
  std::vector<double> totals;    // Σ u(t)
  std::vector<double> products;  // Σ u(t) u(t - h)' at each lag h
};

// Rejects values that are not finite.
VectorSums vector_sums(const VectorSeries& z, Index max_lag, int threads);

}  // namespace armaid

// The search for outliers under a fixed ARIMA model (Chen and Liu 1993; Gómez and Maravall 2001).
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

// The |t| that makes an outlier among n values. About one clean series in ten has one.
double critical_t(Index n);

// Those at one position go by their kind.
void sort_by_position(std::vector<Outlier>& outliers);

struct FoundOutliers {
  std::vector<Outlier> outliers;
  // The likeliest level shift that falls a little short. A model that was fitted across a shift
  // takes it for a wandering level, and so understates its t.
  std::optional<Outlier> marginal_shift;
};

// z is trimmed and starts at position `first`. Of `fit`, only the order and the model count.
// The largest comes first. Each costs several passes over z, and memory of its size.
FoundOutliers find_outliers(const Series& z, Index first, const Fit& fit, double critical,
                            Index most);

}  // namespace armaid

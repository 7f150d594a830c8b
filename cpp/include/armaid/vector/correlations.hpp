// Several series at the same times, and their cross-correlation matrices.
//
// Throughout this folder a matrix is stored row by row, and a list of matrices end to end.
#pragma once

#include <optional>

#include "armaid/correlation/series.hpp"

namespace armaid {

inline constexpr Index kMostVectorSeries = 512;
inline constexpr Index kMostVectorCorrelations = Index{1} << 25;  // k² (max_lag + 1)
inline constexpr Index kMostVectorRegressors = 4096;              // k times an order, and max_lag

// A view of doubles or floats, with one of n times in each row and one of k series in each column.
struct VectorSeries {
  const void* data = nullptr;
  bool single = false;
  Index n = 0, k = 0;
  Index time_step = 0, series_step = 1;  // from one value to the next, counted in values
  std::vector<std::string> names;        // for messages; z1, z2, ... if it is empty
  Index origin = 0;                      // the position of the first row in what the caller passed

  VectorSeries() = default;
  // The rows lie end to end.
  VectorSeries(const Series& rows, Index count);

  double at(Index t, Index series) const;
  VectorSeries slice(Index first, Index count) const;
  // Without the rows at either end in which any series is NaN.
  VectorSeries trimmed() const;
};

// All that the tables and the autoregressions need to know of the series.
struct CrossCorrelations {
  Index k = 0;
  Index n = 0;  // 0 for those of a model
  // At lag h, row i and column j hold Σ u_i(t) u_j(t - h) / n, where u = (z - mean) / deviation.
  std::vector<double> values;
  std::vector<DoubleDouble> mean;
  std::vector<double> deviation;  // with the divisor n; where it is 0, so is u
  // The first 2 max_lag rows of u, and the last max_lag. They are empty for given covariances.
  std::vector<double> head, tail;
  std::vector<std::string> names;

  Index max_lag() const;
};

// One pass over z, which may be a short or constant chunk of a stream. Values that are not finite
// are rejected.
CrossCorrelations cross_correlations(const VectorSeries& z, Index max_lag, int threads = 0);

// Those of a series and the part that follows it directly. Both must have the same k and max_lag.
CrossCorrelations joined(const CrossCorrelations& earlier, const CrossCorrelations& later);

// From the covariance or correlation matrices of k series at the lags 0, 1, ...
CrossCorrelations given_correlations(Values covariances, Index k, Index n = 0,
                                     std::vector<std::string> names = {});

// What a table or a fit is made from. Correlations are used if they reach far enough. The series is
// read again only for an MA part, or where it is so predictable that they lack the digits.
struct VectorSource {
  std::optional<VectorSeries> series;
  std::optional<CrossCorrelations> correlations;
  int threads = 0;
};

// Throws a SeriesError unless there are more rows than series, and those are within the limit.
void require_vector_shape(Index n, Index k);

// The source's correlations to max_lag. Throws std::invalid_argument if it has too few
// rows or lags, or a constant series.
CrossCorrelations correlations_of(const VectorSource& source, Index max_lag);

// Sentences on series that are collinear or seem to have a unit root.
std::vector<std::string> notes_on(const CrossCorrelations& correlations);

// The longest autoregression that has twice as many rows as coefficients for each series, and is
// within the limits above. Default sizes stop there.
Index longest_default_order(Index n, Index k);

}  // namespace armaid

// Reading the rows of several series, and naming those series in messages.
#pragma once

#include "armaid/vector/correlations.hpp"
#include "linear_algebra/strided.hpp"

namespace armaid {

// Series j is read as z × unit[j] - centre[j]. Each unit is a power of two.
struct VectorFrame {
  std::vector<double> unit, centre;
};

// Fills `rows` from the time `first` on.
void read_rows(const VectorSeries& z, const VectorFrame& frame, Index first, MatrixSpan rows);

// The same rows less the means and over the deviations of the correlations.
Matrix<double> standardised_rows(const VectorSeries& z, const CrossCorrelations& correlations,
                                 Index first, Index count);

inline MatrixView rows_in(Values values, Index k) {
  return {values.data(), std::ssize(values) / k, k, k};
}
inline MatrixSpan rows_in(Output values, Index k) {
  return {values.data(), std::ssize(values) / k, k, k};
}
inline MatrixView correlation_at(const CrossCorrelations& correlations, Index lag) {
  const Index k = correlations.k;
  const MatrixView all = rows_in(Values(correlations.values), k);
  return lag < 0 ? transposed(row_range(all, -lag * k, k)) : row_range(all, lag * k, k);
}

// The number of tasks that share n rows. Each keeps `sums` values, to all of which a row adds, and
// has at least `least_rows`. The thread count does not affect it.
Index row_task_count(Index n, Index sums, Index least_rows);

// This gives text such as: series 'gdp'; or series 'gdp', 'cpi' and 'm1'.
std::string series_named(const std::vector<std::string>& names, const std::vector<Index>& places);
// The error whose subject is those series of z.
SeriesError error_in(const std::vector<std::string>& names, const std::vector<Index>& places,
                     const std::string& complaint);

}  // namespace armaid

// The two sides of a regression: the transformed series, and the columns of a design.
#pragma once

#include "armaid/correlation/filter.hpp"
#include "armaid/model/design.hpp"

namespace armaid {

// g(x), with gaps left as they are. Rejects values outside g's domain.
std::vector<double> transformed(const Series& x, std::optional<double> power);

// Each must hold x.size + horizon values, and be finite but where x is missing.
void check_regressors(Regressors regressors, const Series& x, Index horizon);

std::vector<Series> first_rows(Regressors regressors, Index count);

// The levels whose differences are all 1.
void write_constant(const Differencing& by, Output column);

// The share of an outlier's effect that is left after a step.
double persistence(OutlierKind kind);

// Each writes its column for the positions from `first` on.
void write_outlier(const Outlier& outlier, Index first, Output column);
void write_harmonic(double frequency, Index first, Output sine, Output cosine);

// All of a design's columns, end to end, for `length` positions from `first` on.
void write_columns(const Design& design, Regressors regressors, Index first, Index length,
                   double* columns);

// What errors call a column.
std::string column_name(const Design& design, Regressors regressors, Index column);

// A series as a regression sees it: transformed, trimmed, and with its regressors checked.
class Response {
 public:
  Response(const Series& x, std::optional<double> transform, Regressors inputs);
  Response(const Response&) = delete;

  Series values;
  Index first;  // the position of values[0] in x
  std::optional<double> power;
  Regressors regressors;

 private:
  std::vector<double> storage_;
};

}  // namespace armaid

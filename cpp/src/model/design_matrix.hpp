// The columns of a regression: X in g(y) = Xβ + z.
#pragma once

#include "armaid/correlation/filter.hpp"
#include "armaid/model/design.hpp"

namespace armaid {

// Undoes the differences in place, from a past of zeros.
void integrate(const Differencing& by, Output values);

// The levels whose differences are all 1.
void write_constant(const Differencing& by, Output column);

// The share of an outlier's effect that is left after a step.
double persistence(OutlierKind kind);

// Each writes its column for the positions from `first` on.
void write_outlier(const Outlier& outlier, Index first, Output column);
void write_harmonic(double frequency, Index first, Output sine, Output cosine);

// The value of an outlier's column, if it is the same at `length` positions from `first` on.
std::optional<double> steady_level(const Outlier& outlier, Index first, Index length);

// Rejects regressors that are not as many as the design has.
void require_regressors(const Design& design, Regressors regressors);

// All of a design's columns, end to end, for `length` positions from `first` on.
void write_columns(const Design& design, Regressors regressors, Index first, Index length,
                   double* columns);

// Xβ, for the same positions.
std::vector<double> effect_of(const Design& design, Values beta, Regressors regressors, Index first,
                              Index length);

// Where the Fourier terms start, and the outliers.
Index first_harmonic_column(const Design& design);
Index first_outlier_column(const Design& design);

// Without the term that holds this column, which is not one of the caller's regressors.
Design without_column(Design design, Index column);

// What errors call a column.
std::string column_name(const Design& design, Regressors regressors, Index column);

}  // namespace armaid

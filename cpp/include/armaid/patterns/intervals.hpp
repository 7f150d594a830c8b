// Confidence intervals for the cells of the pattern tables.
//
// A cell is a ratio of determinants, and has no moments where the lower one is near zero. So the
// ACF is drawn many times from its large-sample distribution, and each cell's interval lies between
// the quantiles of its draws. No order is assumed.
#pragma once

#include "armaid/patterns/tables.hpp"

namespace armaid {

// For a sample. `normals` has shape.last_lag() independent standard normal values for each draw.
// `low` and `high` are laid out as the table is. They are NaN if the ACF is not positive definite,
// or the series is predicted to within rounding.
void pattern_intervals(const AcfSource& source, const TableShape& shape, double level,
                       Values normals, int threads, Output low, Output high);

}  // namespace armaid

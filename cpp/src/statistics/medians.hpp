// Medians of values among which NaN marks a gap. That of no values is NaN.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

double median(std::vector<double> values);

// The value with this share of the others below it.
double order_statistic(std::vector<double> values, double share);

// Of the 2 reach + 1 values around each. By either end the window stops, and keeps its width.
std::vector<double> running_median(Values x, Index reach);

// The root mean square of what lies within four times itself. From the bulk it grows to take in a
// heavy tail, but stops short of values that stand apart.
double clipped_deviation(Values values);

}  // namespace armaid

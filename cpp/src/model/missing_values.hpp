// Estimates of the values in a series' gaps.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

// With straight lines across the gaps, for the steps that cannot skip them. x is trimmed.
std::vector<double> interpolated(std::vector<double> x);

// The same for `count` values from position `first` on.
std::vector<double> interpolated_part(const Series& x, Index first, Index count);

// What the errors of a forecast depend on.
std::vector<double> zeros_with_gaps_of(const Series& x);

// With what the model expects in each gap, given both sides of it. z is trimmed, and `model` is
// that of its differences.
std::vector<double> with_expected_values(const Series& z, const Arma& model,
                                         const Differencing& by);

// Fills the gaps with a draw from what the model allows there. Unlike expected values, which lack
// their noise, the draws leave the series with the model's autocovariances. They are the same in
// every call, and take little memory. The arguments are as above.
void draw_missing_values(Output z, const Arma& model, const Differencing& by);

}  // namespace armaid

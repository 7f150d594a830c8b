// What the outlook of a mixture and its sample paths both assume of the members.
#pragma once

#include "armaid/select/mixture.hpp"

namespace armaid {

inline constexpr Index kMostFreedom = 8;
// With eight degrees of freedom, this scale gives about the variance of the normal.
inline constexpr double kStudentScale = 0.87;

// Those whose scale can hold every value of the series. An outlook has a component for each, in
// this order.
std::vector<const Member*> usable_members(const Mixture& mixture, const Survey& facts);

// How far one standard error of the constant moves the forecast of each step.
std::vector<double> errors_from_constant(const Fit& fit, Index horizon);
void allow_for_constant(const Fit& fit, Output deviations);

// The one-step error at each position of z, scaled to variance σ². NaN where there is none.
std::vector<double> residuals_by_position(const Series& z, const Fit& arima);

// The latest of them about their mean, with the variance of the Student errors.
std::vector<double> error_sample(Values residuals);

// Without the values that are too old to bear on the mixture.
Series recent_part(const Series& x, const Mixture& mixture);

}  // namespace armaid

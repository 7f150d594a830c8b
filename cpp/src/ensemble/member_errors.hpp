// What the outlook of a mixture and its sample paths both assume of the members.
#pragma once

#include "armaid/select/mixture.hpp"

namespace armaid {

inline constexpr Index kMostFreedom = 8;
// With eight degrees of freedom, this scale gives about the variance of the normal.
inline constexpr double kStudentScale = 0.87;

// Only those of the levels, if the `lowest` value lies where the others cannot follow. An outlook
// has a component for each, in this order.
std::vector<const Member*> usable_members(const Mixture& mixture, double lowest);

// How far one standard error of the constant moves the forecast of each step.
std::vector<double> errors_from_constant(const Fit& fit, Index horizon);

}  // namespace armaid

// The level or the log, by likelihood.
#pragma once

#include "regarima/preliminary_fit.hpp"

namespace armaid {

// What the log must gain in deviance. Where the range is narrow the two scales are as one.
inline constexpr double kLogMargin = 2;

// The fall in -2 log L from a fit of the levels to one of the logs, with the Jacobian.
double log_gain(const Response& logs, const Fit& of_levels, const Fit& of_logs);

// The same, after carrying a fit of either scale over to the other.
double log_gain(const Response& levels, const Response& logs, const PreliminaryFit& preliminary,
                double tolerance);

}  // namespace armaid

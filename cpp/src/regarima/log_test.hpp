// The level or the log, by likelihood.
#pragma once

#include "regarima/preliminary_fit.hpp"

namespace armaid {

// The fall in -2 log L from the levels to the logs, with the Jacobian. `preliminary` is a fit of
// either, and is carried over to the other.
double log_gain(const Response& levels, const Response& logs, const PreliminaryFit& preliminary,
                double tolerance);

}  // namespace armaid

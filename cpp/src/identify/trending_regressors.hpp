// Regressors that trend, and so could be credited with a trend that the series has of its own.
#pragma once

#include "model/response.hpp"

namespace armaid {

// Tells whether the differences of any of the caller's regressors are enough like a constant to
// stand in for a drift.
bool could_replace_drift(const Response& y, const Differencing& by);

// Adds a note for each regressor of a fit without differences that is significant, but not beside a
// straight line in time.
void note_spurious_regressors(const Response& y, const Fit& fit, std::vector<std::string>& notes);

}  // namespace armaid

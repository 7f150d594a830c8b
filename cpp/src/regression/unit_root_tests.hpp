// The tests of unit_root.hpp about a constant, for the differences of a series that is finite
// throughout. They must vary, and be long enough.
#pragma once

#include "armaid/regression/unit_root.hpp"
#include "correlation/differenced_series.hpp"

namespace armaid {

// With a fixed number of lags. Undefined if x varies only in its last bits.
TestResult adf(const DifferencedSeries& x, Index lags, int threads);

TestResult kpss(const DifferencedSeries& x, int threads);

}  // namespace armaid

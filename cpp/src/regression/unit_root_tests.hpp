// The tests of unit_root.hpp about a constant, for the differences of a series that is finite
// throughout. They must vary, and be long enough.
#pragma once

#include <optional>

#include "armaid/correlation/lag_sums.hpp"
#include "armaid/regression/unit_root.hpp"
#include "sums/differenced_series.hpp"

namespace armaid {

// With a fixed number of lags. Undefined if x varies only in its last bits. If the test had to sum
// x's differences, it leaves those sums in `known`, where the test of the differences finds them.
TestResult adf(const DifferencedSeries& x, Index lags, int threads, std::optional<LagSums>& known);

TestResult kpss(const DifferencedSeries& x, int threads);

}  // namespace armaid

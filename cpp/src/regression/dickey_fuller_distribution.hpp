// The distribution of the Dickey-Fuller statistic under a unit root.
#pragma once

#include "armaid/regression/unit_root.hpp"

namespace armaid {

// Writes the large-sample p-value of that statistic, and its bound.
void add_asymptotic_pvalue(TestResult& test, double statistic, Trend trend);

// Returns the statistic that has the same p-value in a large sample as the test's has in its own.
double asymptotic_equivalent(const TestResult& test, Trend trend);

}  // namespace armaid

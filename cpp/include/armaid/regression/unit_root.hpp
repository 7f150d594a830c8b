// Tests for a unit root and for stationarity. The series must have no gap.
#pragma once

#include "armaid/correlation/series.hpp"

namespace armaid {

enum class Trend { none, constant, linear };
enum class LagChoice { fixed, aic, bic };

// Where the statistic is off the end of its table, the true p-value lies beyond the one given.
enum class Bound { none, below, above };

struct TestResult {
  double statistic = kUndefined, pvalue = kUndefined;  // undefined for an exact or singular fit
  Bound bound = Bound::none;
  Index lags = 0, n = 0;
};

constexpr Index adf_length(Trend trend, Index lags) {
  return 2 * lags + static_cast<Index>(trend) + 3;
}

// The augmented Dickey-Fuller t ratio with MacKinnon's (1994) p-value. Unless the choice is
// fixed, `lags` is the most tried, all on one sample; the best is then run on every row it can use.
// A negative `lags` means Schwert's 12 (n/100)^¼, but at most (n - 16) / 4. Under 50 values the
// p-value is corrected for the length, so that it agrees with the critical values.
TestResult adf(const Series& x, Trend trend, Index lags, LagChoice choice, int threads = 0);

// Kwiatkowski, Phillips, Schmidt and Shin's statistic with Bartlett weights, in O(n) for any
// lags. A negative `lags` means 3 √n / 13. The trend must not be none.
TestResult kpss(const Series& x, Trend trend, Index lags = -1);

struct CriticalValue {
  double level, value;
};

// MacKinnon's (2010) at 1%, 5% and 10%, for a regression of so many rows. The test rejects below.
std::vector<CriticalValue> adf_critical_values(Trend trend, Index rows);
// The large-sample ones at 1%, 2.5%, 5% and 10%. The test rejects above.
std::vector<CriticalValue> kpss_critical_values(Trend trend);

}  // namespace armaid

// Differences and other finite filters. A value that would use a missing one is missing.
#pragma once

#include "armaid/correlation/series.hpp"

namespace armaid {

// (1 - B)^d (1 - B^period)^D
struct Differencing {
  Index d = 0, D = 0, period = 0;

  Index lost() const { return d + D * period; }
  std::vector<double> coefficients() const;  // c of 1 - c[0] B - c[1] B² - ...
};

// Each is shorter than x by the degree of its filter.
std::vector<double> difference(std::vector<double> x, const Differencing& by);
std::vector<double> prefilter(const Series& x, Values ar);

struct Overdifferencing {
  double variance_ratio;   // after the difference, to before
  double autocorrelation;  // after it, at its lag; white noise differenced gives -1/2
  bool is_likely() const { return variance_ratio > 1; }
};

// What one more difference at `lag` does to a series without gaps.
Overdifferencing check_difference(const Series& x, Index lag);

// Checks the last of these differences: the last ordinary one, or the last seasonal one if d is 0.
Overdifferencing check_last_difference(const Series& x, const Differencing& by);

}  // namespace armaid

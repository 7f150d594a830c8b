// The memory parameter d of a series whose spectrum goes as λ^(-2d) near frequency 0.
#pragma once

#include <optional>

#include "armaid/correlation/series.hpp"

namespace armaid {

inline constexpr Index kLeastMemoryFrequencies = 3;

struct MemoryEstimate {
  double d;
  double error;      // the asymptotic 1 / (2 √m), for m frequencies
  double low, high;  // the values that a likelihood ratio test does not reject
};

// Robinson's (1995) local Whittle estimate, from the periodogram at the first m Fourier
// frequencies. It minimises log mean(λ^(2d) I) - 2d mean(log λ). The interval reaches as far as a
// normal one of so many `deviations` would. All stay within -1 and 2.
MemoryEstimate local_whittle(Values ordinates, double deviations);

struct LongMemory {
  MemoryEstimate estimate;  // of the series itself
  Index frequencies;
  Index differences;              // that were taken first, since the estimator fails near d = 1
  std::vector<double> ordinates;  // of those differences, to more frequencies than were used
};

// By default there are n^0.65 frequencies. The series must have no gap.
LongMemory long_memory(const Series& x, std::optional<Index> frequencies, double deviations,
                       int threads = 0);

// Returns (1 - B)^d of x less its mean, with zeros before the first value, in O(n log n). Missing
// values at the ends stay, and a gap is rejected.
std::vector<double> fractional_difference(const Series& x, double d);

}  // namespace armaid

// The lagged sums of a series: all that the later floors need to know of it.
#pragma once

#include <functional>

#include "armaid/correlation/series.hpp"

namespace armaid {

// The sums are of z = (x - centre) 2^-exponent, so neither level nor units cost digits.
struct Frame {
  double centre = 0;
  int exponent = 0;
};

// Writes z[first], z[first + 1], ... with zeros outside the series.
using Reader = std::function<void(Index first, Output z)>;

// Another way to the sums of z[t] z[t+k] over a series of `size` values, such as an FFT.
using ProductEngine = std::function<void(const Reader& read, Index size, Output products)>;

struct SumOptions {
  int threads = 0;
  bool exact = false;    // keep the rounding error of every product, at about eight times the cost
  ProductEngine engine;  // in place of the direct kernel
};

struct LagSums {
  Index length = 0;                      // positions, gaps included
  Index first_seen = 0, last_seen = -1;  // of the observed values
  Index first_gap = -1;                  // between observed values
  Frame frame;
  // At lag k, over the pairs (t, t + k) with both ends observed:
  std::vector<DoubleDouble> products;  // Σ z[t] z[t+k]
  std::vector<DoubleDouble> ends;      // Σ z[t] + z[t+k]
  std::vector<double> pairs;           // their number
  std::vector<double> head, tail;      // the first and last max_lag values of x
  // The gaps within kOpening positions of the first value, counted from it.
  static constexpr Index kOpening = 8192;
  std::vector<Index> early_gaps;

  explicit LagSums(Index max_lag = 0);
  // One pass over x. Gaps are allowed; infinite values are rejected.
  LagSums(const Series& x, Index max_lag, const SumOptions& options = {});

  Index max_lag() const { return std::ssize(products) - 1; }
  Index observed() const { return static_cast<Index>(pairs[0]); }
  double standardised(double x) const;  // z, or 0 for a gap
  DoubleDouble mean() const;            // of z
  std::vector<DoubleDouble> products_about(DoubleDouble level) const;

  // Extends the sums by the part of the series that follows directly.
  void append(LagSums later);

  // For fields that were restored from storage. Throws std::invalid_argument.
  void require_consistent() const;
};

}  // namespace armaid

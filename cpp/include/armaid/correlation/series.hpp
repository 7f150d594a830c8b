// Views of the caller's data. NaN marks a missing value.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "armaid/numeric/types.hpp"

namespace armaid {

enum class Missing { raise, skip };

// A series cannot be used. The message is the subject, which names it, and then the complaint.
struct SeriesError : std::invalid_argument {
  SeriesError(const std::string& name, const std::string& fault);

  std::string subject, complaint;
};

// A series has a gap, and gaps were not to be skipped.
struct MissingValueError : SeriesError {
  MissingValueError(const std::string& name, Index gap);

  Index position;  // in what the caller passed
};

// A series has so many gaps that no two of its values lie `lag` apart.
struct UnpairedLagError : SeriesError {
  UnpairedLagError(const std::string& name, Index lag);
};

// Contiguous doubles or floats, with the name that error messages call them by.
struct Series {
  const void* data = nullptr;
  Index size = 0;
  bool single = false;
  std::string_view name = "x";
  Index row = -1;    // in a panel
  Index origin = 0;  // position of the first value in what the caller passed

  Series() = default;
  Series(Values values) : data(values.data()), size(std::ssize(values)) {}
  Series(const std::vector<double>& values) : Series(Values(values)) {}
  Series(std::span<const float> values)
      : data(values.data()), size(std::ssize(values)), single(true) {}

  double operator[](Index t) const {
    return single ? static_cast<const float*>(data)[t] : static_cast<const double*>(data)[t];
  }

  Series slice(Index first, Index count) const {
    Series part = *this;
    part.data = static_cast<const char*>(data) + first * (single ? 4 : 8);
    part.size = count;
    part.origin += first;
    return part;
  }

  // Without leading and trailing NaNs.
  Series trimmed() const;
  // The same, or untrimmed if asked, but rejected if shorter than `length`.
  Series at_least(Index length, bool trim = true) const;
  std::vector<double> to_vector() const;
  double rounding() const { return single ? 0x1p-23 : 0x1p-52; }

  // Each throws a SeriesError about this series.
  [[noreturn]] void reject(const std::string& complaint) const;
  [[noreturn]] void reject_gap(Index position) const;
  [[noreturn]] void reject_unpaired_lag(Index lag) const;
  [[noreturn]] void reject_constant(double value) const;
};

// Series laid end to end: all of one length, or split at `offsets` (count + 1 of them).
struct Panel {
  Series values;
  Index count = 0, length = 0;
  const Index* offsets = nullptr;
  Index hop = 0;  // if positive, those of one length are windows that start so many values apart

  Index start_of(Index row) const { return offsets ? offsets[row] : row * (hop ? hop : length); }

  Series operator[](Index row) const {
    Series series = values.slice(start_of(row), offsets ? offsets[row + 1] - offsets[row] : length);
    series.origin = 0;
    series.row = row;
    return series;
  }
};

// What one careful pass shows.
struct Survey {
  Index observed = 0, first_gap = -1;
  double lowest = kInfinity, highest = -kInfinity, mean = 0;

  // The power of two that brings the largest magnitude into [1, 2).
  double scale() const;
};

// Rejects infinite values.
Survey survey(const Series& x, int threads = 1);

// Rejects infinite values, a series with no values, and gaps unless they may be skipped.
Survey validate(const Series& x, Missing missing, int threads = 1);

}  // namespace armaid

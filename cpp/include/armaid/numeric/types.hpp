// The few types and constants that every floor shares.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <sstream>
#include <string>
#include <vector>

namespace armaid {

using Index = std::int64_t;
using Values = std::span<const double>;
using Output = std::span<double>;

inline constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The unevaluated sum hi + lo. Its arithmetic is private to the core.
template <class Lane>
struct Twofold {
  Lane hi{}, lo{};
  Twofold() = default;
  Twofold(Lane high, Lane low = Lane{}) : hi(high), lo(low) {}
};
using DoubleDouble = Twofold<double>;

// A candidate (p, q). Lower scores are better.
struct Suggestion {
  Index p, q;
  double score;
};

// The (p, q) that a table's pattern alone points to. It is clear if the cells that should be zero
// pass a test, and no other order fits them nearly as well.
struct PatternReading {
  Index p, q;
  bool is_clear;
};

// For messages. Marked cold, so that no caller gets a copy of the stream's code.
template <class... Parts>
[[gnu::cold]] std::string concat(const Parts&... parts) {
  std::ostringstream text;
  (text << ... << parts);
  return text.str();
}

}  // namespace armaid

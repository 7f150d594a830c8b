// Where a series has its values, without the blanks at either end.
#pragma once

#include "armaid/correlation/series.hpp"

namespace armaid {

// These are the position of the first value, and the one after the last.
struct ObservedSpan {
  Index first, end;
};

inline ObservedSpan observed_span(const Series& x) {
  const Series seen = x.trimmed();
  const Index first = seen.origin - x.origin;
  return {.first = first, .end = first + seen.size};
}

}  // namespace armaid

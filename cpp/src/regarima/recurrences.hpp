// Outliers that share a place in the calendar, such as Christmas week or the first of the month.
#pragma once

#include "armaid/model/design.hpp"
#include "regarima/median_decomposition.hpp"

namespace armaid {

struct RecurringEffect {
  Recurrence recurrence;
  double size;
};

// The remainders start at position `first`. Those of one place come together, the largest first.
std::vector<RecurringEffect> find_recurrences(MedianDecomposition parts, Index first,
                                              const Dates& dates);

}  // namespace armaid

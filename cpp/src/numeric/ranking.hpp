#pragma once

#include <algorithm>
#include <cmath>
#include <tuple>

#include "armaid/numeric/types.hpp"

namespace armaid {

// Best first, without undefined scores. Ties go to fewer coefficients, then to fewer MA ones.
inline std::vector<Suggestion> ranked(std::vector<Suggestion> orders) {
  std::erase_if(orders, [](const Suggestion& order) { return std::isnan(order.score); });
  std::ranges::sort(orders, {},
                    [](const Suggestion& o) { return std::tuple(o.score, o.p + o.q, o.q); });
  return orders;
}

}  // namespace armaid

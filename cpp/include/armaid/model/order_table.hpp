// An information criterion over p and q, from an exact fit of every order.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

struct OrderCell {
  double score;
  bool on_circle;  // a root lies on the unit circle, where the criterion's theory fails
  bool converged;
};

// Rows p = 0..largest.p of columns q = 0..largest.q. The rest of `largest` holds for every cell.
// No cell has a lower likelihood than one nested in it. The options may hold or fix no coefficient,
// and their method must be ml.
std::vector<OrderCell> order_table(const Series& x, const Order& largest, Criterion criterion,
                                   const FitOptions& options = {});

}  // namespace armaid

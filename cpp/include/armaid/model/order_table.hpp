// An information criterion over p and q, from a fit of every order.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

struct OrderCell {
  double score;
  bool on_circle;  // a root lies on the unit circle, where the criterion's theory fails
  bool converged;
  // Skipping the gaps would have taken too long, so the score is that of the series with random
  // draws in them.
  bool gaps_filled = false;
};

// From exact fits. Rows p = 0..largest.p of columns q = 0..largest.q. The rest of `largest` holds
// for every cell. No cell has a lower likelihood than one nested in it. The options may hold or fix
// no coefficient, and their method must be ml.
std::vector<OrderCell> order_table(const Series& x, const Order& largest, Criterion criterion,
                                   const FitOptions& options = {});

// The same from the ACF of a sample with that variance, at a cost that is free of its size. The
// likelihood is that of each value given as many before it as the ACF has lags, which must be more
// than max_p + max_q. The mean counts as a parameter.
std::vector<OrderCell> order_table(const AcfSource& source, double variance, Index max_p,
                                   Index max_q, Criterion criterion);

}  // namespace armaid

// An autoregression that turns a series into white noise.
#pragma once

#include "armaid/correlation/series.hpp"

namespace armaid {

struct PrewhiteningOptions {
  Index order;
  bool is_chosen = true;  // whether a criterion may choose a lower order
  Missing missing = Missing::skip;
};

// Returns 10 log10 n, as far as n values have room for it.
Index customary_prewhitening_order(Index n);

// Returns the Yule-Walker coefficients, unless they whiten x clearly worse than others do. The
// sample ACF of a trend or a sharp cycle leaks, and its filter then leaves the trend or the cycle
// in. So the rivals are filters of the differences of x, with those multiplied in, and Burg's.
std::vector<double> prewhitening_filter(const Series& x, const PrewhiteningOptions& options);

}  // namespace armaid

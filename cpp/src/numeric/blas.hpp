// The three operations of level-1 BLAS that regressions spend their time in.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// Each runs over the length of `a`; `b` may be longer.
double inner(Values a, Values b);
void subtract(Output a, double factor, Values b);  // a ← a - factor b
void scale(Output a, double factor);

}  // namespace armaid

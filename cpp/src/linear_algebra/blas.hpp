// The operations of level-1 BLAS that regressions and waves spend their time in.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// Each runs over the length of `a`; `b` may be longer, and may start further on in `a`.
double inner(Values a, Values b);
void subtract(Output a, double factor, Values b);  // a ← a - factor b
void scale(Output a, double factor);
// a ← level + Σ factors[k] × column k, for columns laid end to end. `a` may be one of them.
void weighted_sum(Output a, double level, Values factors, const double* columns);
// (a, b) ← (cosine a + sine b, cosine b - sine a), from `lag` places before. The first `lag` stay.
// It must be a multiple of 16.
void continue_rotation(Output a, Output b, Index lag, double cosine, double sine);

}  // namespace armaid

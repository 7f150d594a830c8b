// Tail probabilities for the decisions that the core takes without SciPy.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

double normal_cdf(double z);
// Its inverse, at a probability inside (0, 1).
double normal_quantile(double probability);

// P(X > statistic) for a chi-square variable with whole degrees of freedom.
double chi_square_tail(double statistic, Index freedom);

// P(X > statistic) for Fisher's F with these degrees of freedom.
double fisher_tail(double statistic, Index numerator, Index denominator);

}  // namespace armaid

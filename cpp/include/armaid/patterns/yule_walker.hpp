// AR coefficients from the extended Yule-Walker equations.
#pragma once

#include "armaid/correlation/source.hpp"

namespace armaid {

// Solves Σ_j ar[j-1] ρ(i - j) = ρ(i) for i = q+1..q+p, where p = ar.size().
// False, with NaN coefficients, if the equations are singular.
bool yule_walker(const AcfSource& source, Index q, Output ar);

// The variance of the innovations over that of the series, given the solution for q = 0.
double yule_walker_share_of_error(const AcfSource& source, Values ar);

// Woodward and Gray's estimate of a first-order factor from column 1 of the alternating S array:
// (S(1) + S(2) + S(3)) / (S(-2) + S(-3) + S(-4)). Needs lags up to 4.
double first_order_factor(const AcfSource& source);

}  // namespace armaid

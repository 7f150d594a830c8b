// The tables made of Toeplitz determinants of the ACF.
//
// With D(k,i) the determinant of the k×k matrix ρ(i+a-b), and D(0,i) = 1:
//   GPAC φ(k,i) = (-1)^(k-1) D(k,i+1) / D(k,i)     λ(k,i) = D(k+1,i) / D(k,i)
//        θ(k,i) = (-1)^k D(k+1,i+1) / D(k,i)       η(k,i) = (-1)^k D(k+1,i-1) / D(k,i)
// The shifted S array is S(k,i) = D'(k,i) / D(k,i), with D' taken of ρ(i+1) - ρ(i).
// The R array, shifted alike, is R(k,i) = (-1)^(k-1) D(k,i) / D'(k-1,i-1).
// A non-zero over zero is infinite, zero over zero is NaN, and zero over a non-zero is 0.
#pragma once

#include "armaid/correlation/source.hpp"

namespace armaid {

// The layouts, slowest index first:
enum class Pattern {
  gpac,           // [p = 1..max_p][q = 0..max_q]
  three,          // [θ, λ, η, φ][p = 0..max_p][q = 0..max_q], with φ(0,q) = -1
  s_array,        // [p = 1..max_p][lag = -max_q-1..max_q]
  s_alternating,  // the same of (-1)^i ρ(i)
  corner,         // as gpac, holding the p-th root of |D(p,q)| with its sign
  r_array,        // as s_array
  r_alternating,  // as s_alternating
};

struct TableShape {
  Pattern pattern;
  Index max_p, max_q;

  Index last_lag() const {
    return max_p + max_q + (pattern == Pattern::three) - (pattern == Pattern::corner);
  }
  Index cells() const;
};

// O(1) a cell. The source must reach shape.last_lag().
void pattern_table(const AcfSource& source, const TableShape& shape, Output out);

// For sample ACFs in the rows of `rho`, each `lags` long, with one vector lane a series.
void pattern_tables(Values rho, Index lags, const TableShape& shape, int threads, Output out);

}  // namespace armaid

// Least squares on rows that arrive a block at a time.
#pragma once

#include "linear_algebra/columns.hpp"
#include "linear_algebra/dense.hpp"
#include "linear_algebra/triangular_factor_kernel.hpp"

namespace armaid {

// Updates the lower triangle L, which starts as zeros, so that L L' holds the cross products of the
// columns over all the rows so far. Those are never formed, so half the digits are not lost.
// Row j of L is column j in an orthonormal basis, and L[j][j] is the length of what the columns
// before it leave of it.
inline void add_to_factor(Matrix<double>& lower, const Columns& rows) {
  if (rows.count() == 0) return;
  kernels<TriangularFactorKernels>().add_rows(lower[0], rows[0].data(), rows.length(),
                                              rows.count());
}

// The same for variables that each have a row of the matrix.
inline void add_to_factor(Matrix<double>& lower, const Matrix<double>& variables) {
  if (variables.rows() == 0) return;
  kernels<TriangularFactorKernels>().add_rows(lower[0], variables[0], variables.columns(),
                                              variables.rows());
}

inline Matrix<double> triangular_factor(const Matrix<double>& variables) {
  Matrix<double> lower(variables.rows(), variables.rows());
  add_to_factor(lower, variables);
  return lower;
}

}  // namespace armaid

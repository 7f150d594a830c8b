// Least squares of k series at once, from a triangular factor.
#pragma once

#include "linear_algebra/matrix_algebra.hpp"
#include "linear_algebra/triangular_factor.hpp"

namespace armaid {

// The factor has a row for each regressor, and then one for each of the k targets. It holds the
// regression on any `count` leading regressors.
struct VectorRegression {
  Matrix<double> factor;
  Index k;
  Index n;  // observations

  Index regressors() const { return factor.rows() - k; }
  MatrixView regressor_factor(Index count) const { return part_of(factor, 0, 0, count, count); }
  MatrixView targets() const { return row_range(factor, regressors(), k); }

  // A row for each target.
  Matrix<double> coefficients(Index count) const {
    return divided_by_lower(column_range(targets(), 0, count), regressor_factor(count));
  }

  // The lower triangle L for which L L' is the residuals' cross products.
  Matrix<double> residual_factor(Index count) const {
    return triangular_factor(matrix_from(column_range(targets(), count, factor.rows() - count)));
  }

  // n ln |Σ|, where Σ has the divisor n.
  double deviance(Index count) const {
    const double size = static_cast<double>(n);
    return size *
           (log_determinant(residual_factor(count)) - static_cast<double>(k) * std::log(size));
  }

  // For regressors that are a constant and then the lags in turn: the order from `least` on that
  // has the lowest deviance, with this penalty for each coefficient.
  Index best_order(double penalty, Index least = 0) const {
    Index best = least;
    double lowest = kInfinity;
    for (Index p = least; 1 + k * p <= regressors(); ++p) {
      const double score = deviance(1 + k * p) + penalty * static_cast<double>(k * k * p);
      if (score < lowest) best = p;
      lowest = std::min(lowest, score);
    }
    return best;
  }
};

// I - Σ Φ_l B^l as matrices side by side, from the Φ_l side by side.
inline Matrix<double> ar_operator(MatrixView coefficients) {
  Matrix<double> polynomial(coefficients.rows, coefficients.rows + coefficients.columns);
  for (Index i = 0; i < coefficients.rows; ++i) polynomial[i][i] = 1;
  copy_to(column_range(polynomial, coefficients.rows, coefficients.columns), coefficients, -1);
  return polynomial;
}

}  // namespace armaid

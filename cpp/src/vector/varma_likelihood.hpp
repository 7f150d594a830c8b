// The conditional likelihood of a vector ARMA model, with Σ concentrated out.
#pragma once

#include "vector/varma_terms.hpp"

namespace armaid {

// Coordinates X in which a model's terms change by `shocks` X `regressors`. The first is the
// Cholesky factor of Σ and the second whitens the regressors, so the curvature is near n times the
// identity, however sharp or closely related the series are.
struct VarmaCoordinates {
  Matrix<double> shocks, regressors;

  Matrix<double> change(MatrixView x) const {
    return matrix_product(matrix_product(shocks, x), regressors);
  }
  Matrix<double> gradient(MatrixView by_terms) const {
    return matrix_product(transposed(shocks), matrix_product(by_terms, transposed(regressors)));
  }
};

// Everything but `deviance` is of the terms that it was last given.
class VarmaLikelihood {
 public:
  // The first p rows of `u` serve only as lags. `lag_factor` is the triangular factor of the mean
  // products of the constant and the p lags.
  VarmaLikelihood(MatrixView u, Index p, Index q, MatrixView lag_factor, int threads);

  Index n() const { return u_.rows - p_; }
  MatrixView residuals() const { return row_range(residuals_, q_, n()); }

  // Sets the q shocks before the first residual, which are otherwise zero.
  void start_after(MatrixView shocks) { copy_to(residuals_, shocks); }

  // n ln |Σ|. It is infinite if the MA part is not invertible.
  double deviance(const VarmaTerms& terms);

  VarmaCoordinates coordinates() const;
  // Of half the deviance, by the terms.
  Matrix<double> gradient() const;
  // The upper triangle of Gauss and Newton's Hessian of half the deviance, from the first `rows`
  // residuals. X is taken row by row.
  Matrix<double> information(const VarmaCoordinates& coordinates, Index rows) const;

 private:
  Matrix<double> regressors(Index first, Index count) const;

  MatrixView u_;
  Index k_, p_, q_;
  int threads_;
  Matrix<double> lag_whitening_;
  Matrix<double> ma_;         // side by side
  Matrix<double> residuals_;  // after the q earlier shocks
  Matrix<double> shocks_;     // the Cholesky factor of Σ
};

}  // namespace armaid

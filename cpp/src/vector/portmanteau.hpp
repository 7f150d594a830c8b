// The terms of the multivariate Ljung-Box statistic.
#pragma once

#include "linear_algebra/matrix_algebra.hpp"

namespace armaid {

class PortmanteauSum {
 public:
  // From the products of n values at lag 0. If those are singular, the sum is NaN.
  PortmanteauSum(Matrix<double> products, Index n) : n_(static_cast<double>(n)) {
    if (cholesky(products) < products.rows()) sum_ = kUndefined;
    whitening_ = inverse_of_lower(products);
  }

  void add(Index lag, MatrixView products) {
    const Matrix<double> whitened =
        matrix_product(matrix_product(whitening_, products), transposed(whitening_));
    sum_ += frobenius_product(whitened, whitened) * n_ * n_ / (n_ - static_cast<double>(lag));
  }

  double statistic() const { return sum_; }

 private:
  double n_, sum_ = 0;
  Matrix<double> whitening_;
};

}  // namespace armaid

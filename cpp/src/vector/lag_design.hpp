// The standardised series and their lags, in a size that is free of n.
#pragma once

#include "vector/vector_regression.hpp"
#include "vector/vector_series.hpp"

namespace armaid {

// The variables are a constant, u(t - 1), ..., u(t - lags), and last u(t). From the time `lags` on
// they are held as the triangular factor of their cross products, and before it as they are. So any
// combination of them is known on any rows that run to the end.
class LagDesign {
 public:
  // `series` is read only if the correlations lack the digits. Given correlations have no ends, so
  // their regressions are Yule and Walker's.
  LagDesign(const CrossCorrelations& correlations, const std::optional<VectorSeries>& series,
            Index lags, int threads);

  Index k() const { return whole_.k; }
  Index lags() const { return lags_; }
  Index rows() const { return whole_.n + lags_; }

  // False if some series is a function of the past and the others, to within rounding.
  bool is_regular() const { return !fault_; }
  void require_regular() const;

  // Of u(t) on the constant and all the lags, from the time `lags` on.
  const VectorRegression& regression() const { return whole_; }
  // Of the last `targets` of these variables on the others, from the time `first` on. That is at
  // most `lags`.
  VectorRegression regression_among(const std::vector<Index>& chosen, Index targets,
                                    Index first) const;

  // The weights of the variables in Σ A_l u(t - delay - l), for the matrices A_l side by side.
  Matrix<double> filter(MatrixView polynomial, Index delay) const;
  // The weights that leave those combinations a mean of zero from the time `first` on.
  Matrix<double> centred(Matrix<double> weights, Index first) const;
  // Σ a(t) b(t)' of two sets of combinations, from the time `first` on. That is at most 2 `lags`.
  Matrix<double> products(MatrixView a, MatrixView b, Index first) const;

  // The first variable of u(t - lag).
  Index place(Index lag) const { return 1 + k() * (lag == 0 ? lags_ : lag - 1); }

 private:
  Index size() const { return 1 + k() * (lags_ + 1); }
  Matrix<double> variables(MatrixView u) const;
  Matrix<double> cross_products(const CrossCorrelations& correlations) const;
  double magnification() const;
  Index most_predictable_series() const;
  void factor_series(const VectorSeries& z, const CrossCorrelations& correlations, int threads);

  Index lags_;
  VectorRegression whole_;
  Matrix<double> opening_;  // a row of the variables for each time up to 2 `lags`
  std::optional<SeriesError> fault_;
};

// The design of a source that must be regular.
LagDesign regular_design(const CrossCorrelations& correlations, const VectorSource& source,
                         Index lags);

}  // namespace armaid

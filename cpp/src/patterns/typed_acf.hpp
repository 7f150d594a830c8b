// A theoretical ACF that was rounded to a few digits, so that no determinant of it is zero.
//
// Under ARMA(p, q) some φ(B) takes every lag past q to zero. What it leaves of a rounded ACF is the
// filtered rounding, whose covariance is known, so least squares tests the order as a sample's is.
#pragma once

#include "armaid/correlation/source.hpp"

namespace armaid {

class TypedAcf {
 public:
  // For orders with at most so many coefficients.
  TypedAcf(const AcfSource& source, Index coefficients);

  // Whether every value has few decimals, few significant digits, or single precision.
  bool is_typed() const { return !variances_.empty(); }

  // Whether it has fewer than six.
  bool is_coarse() const;

  // Whether rounding can account for the whole misfit of that order.
  bool agrees_with(Index p, Index q) const;

  // Best first, and at least the `top` best. The score is the misfit, plus a penalty for p + q.
  std::vector<Suggestion> orders(Index max_p, Index max_q, Index top) const;

 private:
  Index last_lag() const { return std::ssize(rho_) - 1; }
  double misfit(Index p, Index q) const;

  Values rho_;
  std::vector<double> variances_;  // of the rounding at each lag
};

}  // namespace armaid

// The real factors of a lag polynomial 1 - a[0] B - a[1] B² - ..., which is held as a.
#pragma once

#include <complex>

#include "armaid/correlation/source.hpp"

namespace armaid {

// 1 - B/r for a real root r, or 1 - 2 Re(1/r) B + B²/|r|² for a complex pair.
struct Factor {
  std::complex<double> reciprocal;  // 1/r; of a pair, the one above the real axis
  bool cancels = false;  // whether it nearly cancels a factor of its model's other polynomial

  bool is_pair() const { return reciprocal.imag() != 0; }
  double modulus() const { return std::abs(reciprocal); }  // 1 on the unit circle
  double frequency() const;                                // in cycles a step, from 0 to ½
  // The damping ratio -Re s / |s| of the pole s = log(1/r). It is 0 on the unit circle.
  double damping() const;
  std::vector<double> coefficients() const;  // one or two
};

// The nearest to the unit circle first. Roots that the rounding of `a` cannot tell apart come out
// as one repeated root. O(degree²) a round, and about ten rounds.
std::vector<Factor> factors(Values a);

// Of a model's whole AR or MA polynomial, the seasonal part included.
std::vector<Factor> ar_factors(const Arma& model);
std::vector<Factor> ma_factors(const Arma& model);

// An AR and an MA factor whose reciprocal roots lie within 0.15. Seasonal ones are in B^period.
struct CancellingPair {
  Factor ar, ma;
  bool is_seasonal;
};

// The nearest pair of each part is first, and no factor is in two.
std::vector<CancellingPair> cancelling_pairs(const Arma& model);

// The polynomial that has these factors.
std::vector<double> product(std::span<const Factor> factors);

}  // namespace armaid

// Starting values for every order from one ACF.
#pragma once

#include "model/likelihood.hpp"

namespace armaid {

// Hannan and Rissanen's regression on lags of the series and of a long autoregression's errors,
// with every cross product taken from the ACF.
class HannanRissanen {
 public:
  HannanRissanen(std::vector<double> rho, Index n, Index max_p, Index max_q);

  // Writes p + q reflection coefficients, with the roots pulled inside the given moduli.
  void write(Index p, Index q, double ar_modulus, double ma_modulus, double* reflections) const;

 private:
  std::vector<double> rho_, with_errors_, among_errors_;
  Index max_p_;
  mutable Matrix<double> gram_;
};

// The seasonal part is fitted, apart from the regular one, to the ACF at the seasonal lags.
class Starts {
 public:
  Starts(const Likelihood& likelihood, const Order& largest);

  Point at(const Order& order) const;
  const std::vector<double>& autocorrelations() const { return rho_; }

 private:
  const Likelihood& likelihood_;
  std::vector<double> rho_;
  HannanRissanen regular_, seasonal_;
};

}  // namespace armaid

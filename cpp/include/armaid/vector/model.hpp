// A vector ARMA model, and what follows from its coefficients.
#pragma once

#include <complex>

#include "armaid/vector/correlations.hpp"

namespace armaid {

// z(t) = constant + Σ ar_i z(t - i) + e(t) + Σ ma_j e(t - j), and e has the covariance sigma.
struct Varma {
  std::vector<double> constant, ar, ma, sigma;

  Index k() const { return std::ssize(constant); }
  Index p() const { return std::ssize(ar) / (k() * k()); }
  Index q() const { return std::ssize(ma) / (k() * k()); }
};

// The rows e(p)..e(n-1), given zeros before them.
void varma_residuals(const Varma& model, const VectorSeries& z, Output residuals);

// Forecasts and their standard errors, with a row for each step. They continue from the last p rows
// of the series and the last q of its residuals.
void varma_forecast(const Varma& model, Values last_values, Values last_residuals, Output means,
                    Output errors);

// The matrix H Σ H* at each frequency f, in cycles a step, where H = Φ(x)⁻¹ Θ(x) and x = e^(-2πif).
// Over (-½, ½) it integrates to the covariance of the series.
void varma_spectrum(const Varma& model, Values frequencies,
                    std::span<std::complex<double>> density);

}  // namespace armaid

// What follows from an ARMA model's coefficients.
#pragma once

#include "armaid/correlation/source.hpp"

namespace armaid {

// Whether 1 - ar[0] B - ar[1] B² - ... has every root outside the unit circle.
bool is_stationary(Values ar);

// The same process with the seasonal factors multiplied into `ar` and `ma`.
Arma expanded(const Arma& model);

// The weights of x[t] = Σ ψ[j] e[t-j], from ψ[0] = 1.
void psi_weights(const Arma& model, Output psi);

// σ² |ma|² / |ar|² at frequencies in cycles a step. It integrates to the variance over (-½, ½).
void spectrum(const Arma& model, Values frequencies, Output density);

// Turns standard normal draws, a path of `length` after another, into paths of the process.
// Each value is drawn given those before it, so a path is stationary from its first value.
void simulate(const Arma& model, Index length, int threads, Output draws);

// The sum of two independent processes, with an invertible MA part.
Arma sum_of(const Arma& a, const Arma& b);

// Bartlett's large-sample covariance of r(1..max_lag), times n, row by row.
void bartlett_covariance(const Arma& model, Index max_lag, Output covariance);

// Hamilton and Watts' approximation to the PACF at lags 0..out.size() - 1: the regular part's
// PACF, plus its partial pattern scaled about each of the seasonal part's partials.
void approximate_seasonal_pacf(const Arma& model, Output out);

}  // namespace armaid

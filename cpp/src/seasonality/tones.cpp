#include "seasonality/tones.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <numbers>

#include "correlation/fourier_grid.hpp"
#include "correlation/lag_products.hpp"
#include "numeric/blas.hpp"
#include "seasonality/tuning.hpp"

namespace armaid {
namespace {

std::complex<double> turn_of(double frequency) {
  return std::polar(1.0, 2 * std::numbers::pi * frequency);
}

// |Σ x[t] exp(2πi f t)|², by Horner's rule.
double power_at(Values x, double frequency) {
  const std::complex<double> turn = turn_of(frequency);
  double real = 0, imaginary = 0;
  for (const double value : x) {
    const double next = real * turn.real() - imaginary * turn.imag() + value;
    imaginary = real * turn.imag() + imaginary * turn.real();
    real = next;
  }
  return real * real + imaginary * imaginary;
}

}  // namespace

bool Tone::keeps_step_with(Index period, Index n) const {
  const double harmonic = std::round(frequency * period);
  const double drift = n * std::fabs(frequency - harmonic / period);
  return drift < kMostDriftOfHarmonic && harmonic * period <= kLongestFoundPeriod;
}

// The periodogram gives the peak roughly, and ever narrower parabolas through it give the rest.
Tone strongest_tone(Values x) {
  const auto lags = static_cast<Index>(std::bit_ceil(x.size()));
  std::vector<double> products = lag_products(x, 0, std::ssize(x) - 1);
  products.resize(lags);
  const std::vector<double> periodogram = FourierGrid(lags).spectrum_of(products);
  double width = 0.5 / lags;
  double frequency = width * (std::ranges::max_element(periodogram) - periodogram.begin());
  for (int round = 0; round < kToneRefinements; ++round) {
    width /= 2;
    const double below = power_at(x, frequency - width);
    const double above = power_at(x, frequency + width);
    const double bend = 2 * power_at(x, frequency) - below - above;
    if (bend > 0) frequency += width * std::clamp((above - below) / (2 * bend), -1.0, 1.0);
  }
  return {.frequency = frequency, .share = 2 * power_at(x, frequency) / x.size() / products[0]};
}

void remove_tone(Output x, double frequency) {
  std::vector<double> cosines, sines;
  for (Index t = 0; t < std::ssize(x); ++t) {
    const std::complex<double> wave = turn_of(frequency * t);
    cosines.push_back(wave.real());
    sines.push_back(wave.imag());
  }
  subtract(sines, inner(sines, cosines) / inner(cosines, cosines), cosines);
  for (const std::vector<double>* wave : {&cosines, &sines}) {
    const double squares = inner(*wave, *wave);
    if (squares > 0) subtract(x, inner(x, *wave) / squares, *wave);
  }
}

}  // namespace armaid

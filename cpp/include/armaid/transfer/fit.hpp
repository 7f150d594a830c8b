// Box and Jenkins' transfer function models, by exact likelihood:
//
//   g(y[t]) = x[t]'β + Σ over inputs of b(B) / a(B) x[t-delay] + seasonal ARIMA noise.
//
// The result is a Fit whose design has the `transfers`, and armaid/model runs it like any other.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

inline constexpr Index kLongestDelay = 10'000, kLargestNumerator = 64, kLargestDenominator = 8;

// The regressor at the place `input` acts through a transfer function of this order.
struct InputOrder {
  Index input;
  TransferOrder order;
};

// The options hold all the regressors, and those that are not `inputs` stay plain. The method must
// be ml. The series may have gaps, but an input may not. Denominators are kept stable.
//
// The response to the inputs' unseen past is estimated, so the likelihood has a term for every
// value whatever the delays. σ² is the sum of squares over the number of terms less the unseen
// values.
Fit fit_transfer(const Series& y, const Order& order, std::span<const InputOrder> inputs,
                 const FitOptions& options);

// The lasting response to a step of 1, with its standard error by the delta method.
struct Gain {
  double value, error;
};
Gain gain_of(const Fit& fit, Index transfer);

// The response at lags 0..count - 1 to a pulse of 1, and to a step of 1.
std::vector<double> impulse_weights(const Transfer& transfer, Index count);
std::vector<double> step_weights(const Transfer& transfer, Index count);

}  // namespace armaid

// What gaps do to the errors of a sample ACF.
//
// With N values and N(k) complete pairs at lag k, r(k) is a sum of N(k) products over N(k) + k,
// so for white noise its variance is N(k) / (N(k) + k)², and the lags are uncorrelated.
#pragma once

#include "armaid/correlation/lag_sums.hpp"

namespace armaid {

// Where a sample is observed. Empty if it has no gap.
struct Gaps {
  std::vector<Index> pairs;  // N(k), from N(0) = N
  std::vector<bool> seen;    // from the first value on, for at most LagSums::kOpening positions

  Gaps() = default;
  Gaps(const LagSums& sums, Index max_lag);

  bool empty() const { return pairs.empty(); }
};

// Each writes standard errors from lag 0, where they are 0, for a sample of n values.
// The gaps must reach the last lag.

// Of the ACF of white noise: 1/√n without gaps, and never less.
void white_noise_errors(Index n, const Gaps& gaps, Output errors);

// Of the ACF at lag k if the series is MA(k - 1).
void bartlett_errors(Values rho, Index n, const Gaps& gaps, Output errors);

// Of the PACF at lag k if the series is an AR of lower order. Without gaps that is 1/√n whatever
// the AR. With gaps it grows with the series' persistence, which is read from the earlier partials.
void pacf_errors(Values partials, Index n, const Gaps& gaps, Output errors);

// The Ljung-Box statistic of the lags after 0, each weighted by its own variance.
double ljung_box(Values rho, Index n, const Gaps& gaps);

}  // namespace armaid

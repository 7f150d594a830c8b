// Errors and tests of a sample ACF that hold when the variance changes over time.
//
// With e the series about its mean, r(k) of an uncorrelated series has the variance
// Σ e[t]² e[t-k]² / (Σ e[t]²)², which is about 1/n only if the squares are uncorrelated too. The
// `inflation` at lag k is n times that; with gaps, n² over the number of pairs times that.
#pragma once

#include "armaid/correlation/gaps.hpp"

namespace armaid {

// Each writes lags 0..out.size() - 1, with 1 at lag 0.
void variance_inflation(const Series& x, Output out, const SumOptions& options = {});
// The same of the errors of an autoregression of that order, which stand for the innovations of x.
// The fit takes some of the largest products away, so no value is allowed below 1.
void innovation_inflation(const Series& x, Index order, Output out, const SumOptions& options = {});
// From the lagged sums of e², in any units.
void variance_inflation(const LagSums& of_squares, Output out);

// Σ r(k)² over its variance, for the lags after 0. For n values of an uncorrelated series it has
// the chi-square distribution.
double robust_portmanteau(Values rho, Values inflation, Index n, const Gaps& gaps = {});

}  // namespace armaid

// Sample autocovariances and autocorrelations.
//
// c(k) = Σ (x[t] - mean)(x[t+k] - mean) / n. Across gaps the sum runs over complete pairs and the
// divisor is their number plus k, as in R.
#pragma once

#include "armaid/correlation/gaps.hpp"

namespace armaid {

struct AcfOptions {
  bool covariances = false;  // c(k), not c(k) / c(0)
  Missing missing = Missing::raise;
  SumOptions sums;
};

struct Sample {
  Index observed;
  double variance;  // infinite or zero if a double cannot hold it
};

// Each writes lags 0..out.size() - 1.
// `x` only names the data in errors when the sums are given.
// `gaps`, if given, receives what errors and tests need to know of them.
// `ends`, if given, receives those of an AcfSource, with at most one value of each for each lag.
Sample acf(const Series& x, const AcfOptions& options, Output out, Gaps* gaps = nullptr,
           Output ends = {});
Sample acf(const LagSums& sums, const Series& x, const AcfOptions& options, Output out);

// The ends of an AcfSource, as far as the sums hold them. Nothing if the series has gaps.
std::vector<double> standardised_ends(const LagSums& sums);

// A row of `out` and of `ends`, and an entry of the others for each series.
void acf(const Panel& panel, const AcfOptions& options, Output out, std::span<Index> observed,
         Output variances, std::span<Gaps> gaps = {}, Output ends = {});

// The next two are for a sample without gaps; gaps.hpp has their general forms.

// The Ljung-Box statistic of the lags after 0.
double ljung_box(Values rho, Index n);

// Standard errors of r(0), r(1), ... by Bartlett's formula, taking the series to be MA(k - 1)
// at lag k.
void bartlett_errors(Values rho, Index n, Output errors);

}  // namespace armaid

// The Box-Cox profile likelihood under an autoregression, as in Cryer and Chan's section 5.4.
#pragma once

#include "armaid/correlation/series.hpp"

namespace armaid {

struct BoxCoxProfile {
  std::vector<double> loglik;  // of x / (max x + 1)
  std::vector<Index> orders;
};

// One order serves every power, so that the profile is smooth. AIC chooses it together with the
// power, up to the order that it chooses for log x.
BoxCoxProfile box_cox_profile(const Series& x, Values powers, bool yule_walker, int threads = 0);

struct BoxCoxEstimate {
  double power = kUndefined, low = kUndefined, high = kUndefined;
};

// Picks the likeliest of the profile's powers, and the extremes of those whose log-likelihood lies
// within deviations² / 2 of its. All three are NaN if every power overflowed.
BoxCoxEstimate box_cox_estimate(const BoxCoxProfile& profile, Values powers, double deviations);

// (x^power - 1) / power, or log x. Missing values stay missing.
std::vector<double> box_cox_transform(const Series& x, double power);

}  // namespace armaid

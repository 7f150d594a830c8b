// The Box-Cox profile likelihood under an autoregression, as in Cryer and Chan's section 5.4.
#pragma once

#include "armaid/correlation/series.hpp"

namespace armaid {

struct BoxCoxProfile {
  std::vector<double> loglik;  // of x / (max x + 1)
  std::vector<Index> orders;
};

// The order is chosen by AIC at each power, up to the one that AIC chooses for log x.
BoxCoxProfile box_cox_profile(const Series& x, Values powers, bool yule_walker, int threads = 0);

// (x^power - 1) / power, or log x. Missing values stay missing.
std::vector<double> box_cox_transform(const Series& x, double power);

}  // namespace armaid

// Which Fourier terms the seasons beside the ARIMA's deserve.
#pragma once

#include "regarima/preliminary_fit.hpp"

namespace armaid {

struct Seasons {
  std::optional<Index> period{};  // the ARIMA's; empty if it is still to be found
  std::string reason{};
  std::vector<double> others{};  // for Fourier terms, the shortest first
  bool others_given = false;     // then each keeps a harmonic
};

// The longest waves of each. A model that is fitted without them takes them for a wandering level.
std::vector<FourierSeason> first_harmonics(const Seasons& seasons, Index n);

// Those of the fit, and those at which its residuals have more than `cost` of deviance to give.
std::vector<FourierSeason> more_harmonics(const Response& y, const Fit& fit, const Seasons& seasons,
                                          double cost);

}  // namespace armaid

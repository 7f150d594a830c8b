// Which Fourier terms the seasons beside the ARIMA's deserve.
#pragma once

#include "model/response.hpp"
#include "seasonality/season_roles.hpp"

namespace armaid {

// The longest waves of each. A model that is fitted without them takes them for a wandering level.
std::vector<FourierSeason> first_harmonics(const Seasons& seasons, Index n);

// Those of the fit, and those at which its residuals have more than `cost` of deviance to give.
std::vector<FourierSeason> more_harmonics(const Response& y, const Fit& fit, const Seasons& seasons,
                                          double cost);

}  // namespace armaid

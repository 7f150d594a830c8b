// Testing seasons that the dates propose or the data suggest, under a pilot model.
#pragma once

#include "armaid/select/identify.hpp"
#include "model/response.hpp"
#include "seasonality/season_roles.hpp"

namespace armaid {

// One period for a plain seasonal ARIMA: the customary one, unless a longer one matters more.
Seasons best_proposed_season(const Response& y, const IdentifyOptions& options,
                             std::vector<std::string>& notes);

// The first that is proposed or found, and each other one whose Fourier terms pay.
Seasons every_confirmed_season(const Response& y, const IdentifyOptions& options);

}  // namespace armaid

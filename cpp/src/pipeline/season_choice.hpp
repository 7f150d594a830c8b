// Which seasons a series has, given what the caller and the dates say.
#pragma once

#include "armaid/select/identify.hpp"
#include "model/response.hpp"
#include "seasonality/season_roles.hpp"

namespace armaid {

Seasons choose_seasons(const Response& y, const IdentifyOptions& options,
                       std::vector<std::string>& notes);

}  // namespace armaid

// Which seasons to model, given what the caller, the dates and the data say.
#pragma once

#include "armaid/select/identify.hpp"
#include "model/response.hpp"
#include "pipeline/ending.hpp"
#include "seasonality/season_roles.hpp"

namespace armaid {

// The best model gets the seasons that are given, or that the data confirm. An ensemble gets all
// that are plausible, since its weights will judge them.
Seasons choose_seasons(const Response& y, const IdentifyOptions& options, Ending ending,
                       std::vector<std::string>& notes);

}  // namespace armaid

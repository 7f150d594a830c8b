// What the caller asked for, less what the series cannot support.
#pragma once

#include "armaid/select/identify.hpp"
#include "pipeline/ending.hpp"
#include "regarima/search_options.hpp"

namespace armaid {

// x is trimmed, and is rejected if it is too short for anything. The notes say what was left out.
IdentifyOptions feasible_options(IdentifyOptions options, const Series& x, const Survey& facts,
                                 Ending ending, std::vector<std::string>& notes);

SearchOptions search_options(const IdentifyOptions& options, double inflation = 1);

// For the d and D that the caller gave, once the period is known.
void require_room_for_differences(const Series& x, const Survey& facts,
                                  const IdentifyOptions& options);

}  // namespace armaid

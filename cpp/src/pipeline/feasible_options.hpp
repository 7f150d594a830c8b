// What is asked of `identify`, less what the series cannot bear.
#pragma once

#include "armaid/select/identify.hpp"

namespace armaid {

// x is trimmed. The notes say what was left out.
IdentifyOptions feasible_options(IdentifyOptions options, const Series& x, const Survey& facts,
                                 std::vector<std::string>& notes);

}  // namespace armaid

// The period, D and d, as the tests choose them.
#pragma once

#include "armaid/select/identify.hpp"

namespace armaid {

// x is trimmed and may have gaps. The period returned is 1 for none.
Differencing choose_differencing(const Series& x, const Survey& facts,
                                 const IdentifyOptions& options, Evidence& evidence);

}  // namespace armaid

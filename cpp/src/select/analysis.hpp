// The choice of the scale, the effects, the differences and the order, once the seasons are known.
#pragma once

#include "select/harmonics.hpp"

namespace armaid {

Identification analysed(const Series& x, const Seasons& seasons, const IdentifyOptions& options);

}  // namespace armaid

// The choice of the scale, the effects, the differences and the order, once the seasons are known.
#pragma once

#include "regarima/fourier_terms.hpp"

namespace armaid {

Identification analysed(const Series& x, const Seasons& seasons, const IdentifyOptions& options);

}  // namespace armaid

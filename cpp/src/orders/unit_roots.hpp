// A root by the unit circle is most often one of a nearly cancelling pair, fitted to noise.
#pragma once

#include "estimation/parameters.hpp"

namespace armaid {

// How many parts, regular or seasonal, have such a root.
int near_unit_roots(const Point& point, const Order& order);

}  // namespace armaid

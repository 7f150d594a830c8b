// Roots by the unit circle.
#pragma once

#include "estimation/parameters.hpp"

namespace armaid {

// How many parts, regular or seasonal, have such a root. A lone MA(1) does not count.
int near_unit_roots(const Point& point, const Order& order);

// How many have one that n values cannot tell from the circle, and that nearly cancels another
// root or a difference. Such a pair is most often fitted to noise.
int suspect_roots(const Point& point, const Order& order, Index n);

// Whether any root lies so near the circle that the optimum is on the edge of the region.
bool has_root_on_circle(const Point& point, const Order& order);

}  // namespace armaid

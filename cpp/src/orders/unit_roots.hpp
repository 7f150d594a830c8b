// Roots by the unit circle.
#pragma once

#include "estimation/parameters.hpp"

namespace armaid {

// For the roots that n values cannot tell from the circle. One that nearly cancels another root or
// a difference is most often fitted to noise, and is a fault of its part, regular or seasonal. Any
// other MA root there costs a little in a short series, whose estimates pile up on the circle.
double root_penalty(const Point& point, const Order& order, Index n);

// Between choices of differences any root by the circle is a fault, since it may stand in for one.
double root_penalty_among_differences(const Point& point, const Order& order);

}  // namespace armaid

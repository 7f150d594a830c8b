// The orders that a stepwise search moves to. Only those in the space are listed.
#pragma once

#include "orders/search_space.hpp"

namespace armaid {

// A step in p, in q or in both.
std::vector<Order> regular_neighbours(const Order& centre, const SearchSpace& space);

// Those, and a step in the seasonal part or in the constant.
std::vector<Order> adjacent_orders(const Order& centre, const SearchSpace& space);

// Those, and the ones that the centre may stand in for, though they lie more than a step away.
std::vector<Order> rival_orders(const Order& centre, const SearchSpace& space);

}  // namespace armaid

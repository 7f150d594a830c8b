// Approximate fits of all the orders that come near a chosen one, which a search mostly skips.
#pragma once

#include "estimation/likelihood.hpp"
#include "orders/search_space.hpp"

namespace armaid {

struct NearbyOrder {
  Order order;
  double deviance;     // less that of the chosen order
  bool has_unit_root;  // for which a search would penalise it
};

// Fits the rivals of the chosen order, and those of each order that scores within `margin` of it.
// `model` is the chosen order's fit. The series must allow Fisher scoring.
std::vector<NearbyOrder> nearby_orders(Likelihood& likelihood, const SearchSpace& space,
                                       const Order& chosen, const Arma& model, double margin);

}  // namespace armaid

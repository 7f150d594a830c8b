// The optimum of a model with some AR or MA coefficients fixed.
#pragma once

#include "estimation/optimiser.hpp"

namespace armaid {

// All the coefficients of a stationary and invertible model that has the fixed ones. Such models
// form several regions, so it looks near each of the `starts`, and then further afield.
std::optional<std::vector<double>> model_inside(const Order& order,
                                                std::span<const Coefficient> fixed,
                                                std::span<const Point> starts);

// The best optimum that the starts lead to. They and the result are points of the whole order, and
// they need not have the fixed values. It fails if those allow no model.
Optimum minimise_constrained(ExactObjective& whole, const Order& order,
                             std::span<const Coefficient> fixed, std::span<const Point> starts,
                             double tolerance);

}  // namespace armaid

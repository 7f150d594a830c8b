// The distribution of each of some values, as a mixture of Student distributions.
#pragma once

#include <optional>

#include "armaid/numeric/types.hpp"

namespace armaid {

// g(y) = centre + scale × a Student variable, with g the Box-Cox power if there is one.
struct Component {
  double weight;
  std::optional<double> power;
  Index freedom;                        // even
  std::vector<double> centres, scales;  // one for each value; a NaN centre has no say
};

// The range of the series keeps the distribution sensible. If it has no negative value, nor has
// any quantile. Far above it, the inverse of g goes on along its tangent and so cannot explode.
struct Outlook {
  std::vector<Component> components;
  double lowest, highest;
};

// One for each value, at a probability inside (0, 1). Finite, unless no component has a say.
void quantiles(const Outlook& outlook, double probability, Output out);

}  // namespace armaid

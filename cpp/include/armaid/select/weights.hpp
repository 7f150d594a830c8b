// How likely each order is to be the true one, given the differences that `identify` chose.
#pragma once

#include "armaid/select/identify.hpp"

namespace armaid {

// Returns the candidates that `identify` found for x with these options, and the orders that its
// search skipped but that are not far behind. Each weight is then the chance that its p, q, P and Q
// are the true ones. The chosen candidate stays first, and the rejected ones are last.
std::vector<Candidate> weighed_candidates(const Series& x, const Identification& found,
                                          const IdentifyOptions& options);

// Returns the places of the fewest weights that add up to `level`, the largest first.
std::vector<Index> plausible_places(Values weights, double level);

}  // namespace armaid

// Models that lie more than a step from the best one, sought where its residuals point.
//
// The effort follows the evidence: white residuals cost little more than their ACF.
#pragma once

#include "orders/screening.hpp"

namespace armaid {

// Adds approximate fits to the screening. Returns whether the residuals called for any.
bool search_residuals(ApproximateLikelihood& likelihood, const SearchSpace& space,
                      OrderScreening& screening, const Order& centre, const Point& point,
                      double score_to_beat);

}  // namespace armaid

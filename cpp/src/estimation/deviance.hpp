// From the filter's sums to a deviance, and from a deviance to a fit in the caller's units.
#pragma once

#include "estimation/objective.hpp"
#include "estimation/standardised_series.hpp"

namespace armaid {

// The innovations' share in the variance of the AR part: Π (1 - r²) over its reflection
// coefficients. It is 1 for the method css, whose filter does not start from that variance.
double innovation_share(Method method, const Order& order, const double* point);

// It is infinite for a model with that share if rounding would spoil it.
double deviance_of(const Evaluation& sums, double share);

// Whether a model with that share is within a step of those.
bool is_at_limit_of_rounding(double share);

// The factor by which an MA root near the circle magnifies the rounding of a deviance of n terms.
double rounding_by_ma_root(const Point& point, const Order& order, Index n);

double loglik(const StandardisedSeries& z, double deviance, Index terms);

// The fit has no standard errors.
Fit fit_at(const StandardisedSeries& z, const Order& order, const Point& point,
           const ValueAndGradient& at);

}  // namespace armaid

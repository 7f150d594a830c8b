// From a peak of the likelihood to coefficients and their standard errors.
#pragma once

#include "estimation/optimiser.hpp"

namespace armaid {

Fit fit_without_errors(const Likelihood& likelihood, const Order& order, const Optimum& optimum);

// With standard errors from the observed information.
Fit fit_at(Likelihood& likelihood, const Order& order, const Optimum& optimum);

// The fit of a series whose differences are all the same, or all zero.
Fit exact_fit(const Likelihood& likelihood, const Order& order);

}  // namespace armaid

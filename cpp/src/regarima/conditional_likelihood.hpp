// Models with different differences are compared on the same later values.
#pragma once

#include "model/response.hpp"

namespace armaid {

struct ConditionalLikelihood {
  double loglik;
  Index terms;
};

// Of the values after the first `given`, given those.
ConditionalLikelihood conditional_likelihood(const Response& y, const Fit& fit, Index given);

}  // namespace armaid

// The minimum of a vector ARMA model's conditional deviance.
#pragma once

#include "vector/tuning.hpp"
#include "vector/varma_likelihood.hpp"

namespace armaid {

struct VarmaEstimate {
  VarmaTerms terms;
  double deviance;
  bool converged = false;
};

struct VarmaDescentLimits {
  double tolerance = kVarmaTolerance;
  double ceiling = kInfinity;  // the descent stops once it is unlikely to get below this deviance
};

// The MA part stays invertible. A start that is not is first made so.
VarmaEstimate descend_varma(VarmaLikelihood& likelihood, VarmaTerms start,
                            const VarmaDescentLimits& limits = {});

}  // namespace armaid

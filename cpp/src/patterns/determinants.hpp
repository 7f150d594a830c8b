// Toeplitz determinants of an ACF to full accuracy, with every zero in its place.
// This is the way round when the sweep breaks down.
#pragma once

#include "armaid/correlation/source.hpp"
#include "linear_algebra/dense.hpp"
#include "precision/long_float.hpp"

namespace armaid {

struct DeterminantRequest {
  Index max_order, max_lag;
  Index last_lag;            // of the ACF; determinants that would need a later one are left zero
  bool alternating = false;  // of (-1)^i ρ(i)
  bool differenced = false;  // of that sequence's forward differences
  bool causal = false;       // of a sequence that is zero at negative lags, unlike an ACF
};

// D(k,i) at [k][i], for k = 0..max_order and i = 0..max_lag.
Matrix<Scaled> toeplitz_determinants(const AcfSource& source, const DeterminantRequest& request);

// A theoretical ACF given as doubles, with the scale of each lag's rounding error.
// Values that are zero within it have been set to zero.
struct RoundedAcf {
  std::vector<double> rho, error_scale;
  explicit RoundedAcf(Values given);
};

}  // namespace armaid

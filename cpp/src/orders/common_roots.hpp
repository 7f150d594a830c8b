// Where a model would gain from one more AR root beside one more MA root.
//
// Such a pair puts a narrow peak or trough in the spectrum. While the two are equal they cancel
// wherever they lie, so no gradient leads to the right place: it has to be sought.
#pragma once

#include "orders/inverse_roots.hpp"

namespace armaid {

struct CommonRoot {
  Root root;
  double gain;  // the score test's estimate of the fall in deviance, were the pair to part
  bool is_seasonal = false;
  Root parting = 0;  // the test's estimate of the AR root less the MA root

  Index degree() const { return root.imag() == 0 ? 1 : 2; }  // with its conjugate
};

// As far as the next function wants it, for a series of n values.
std::vector<double> acf_for_common_roots(Values residuals, Index n);

// The places that gain more than their surroundings and than `least_gain` a degree, best first.
std::vector<CommonRoot> find_common_roots(Values residual_acf, Index n, double least_gain);

// The best real one for the seasonal polynomials.
CommonRoot best_seasonal_common_root(Values residuals, Index n, Index period);

}  // namespace armaid

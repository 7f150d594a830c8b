// A weighted sum of Student distributions, with one in each lane.
#pragma once

#include "armaid/numeric/types.hpp"
#include "simd/dispatch.hpp"

namespace armaid {

// At one value.
struct Distribution {
  double cdf = 0, density = 0;
  double slope = 0;  // of the density
};

// Each array must be readable for kMaxLanes past its end.
struct StudentLaws {
  const double* weights;
  const double* centres;
  const double* precisions;  // 1 / scale, so infinite for a value that is certain
  Index count;
  Index freedom;  // even
};

struct StudentKernels {
  Distribution (*weighted_sum)(const StudentLaws& laws, double z);

  template <Simd>
  static const StudentKernels& at();
};

}  // namespace armaid

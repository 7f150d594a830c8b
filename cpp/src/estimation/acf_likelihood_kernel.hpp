// How far models' predictors lie from a sample's, with one model in each vector lane.
#pragma once

#include "armaid/numeric/types.hpp"
#include "simd/dispatch.hpp"

namespace armaid {

// The arrays of an AcfAutoregression.
struct SamplePredictor {
  const double *coefficients, *spreads;
  Index order;
};

struct AcfLikelihoodKernels {
  // A point holds p AR and q MA reflection coefficients. For each, this writes the difference of
  // its predictor from the sample's, along each direction and over the spread there.
  void (*misfits)(const SamplePredictor& sample, Index p, Index q, const double* points,
                  Index count, double* out);

  template <Simd>
  static const AcfLikelihoodKernels& at();
};

}  // namespace armaid

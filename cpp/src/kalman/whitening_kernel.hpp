// The Kalman filter of one model, with a column of data in each vector lane.
#pragma once

#include "kalman/likelihood_kernel.hpp"

namespace armaid {

struct WhiteningKernels {
  // Overwrites `count` stationary columns, laid end to end, with their standardised innovations.
  void (*whiten)(const ExpandedModel& model, bool conditional, double* columns, Index length,
                 Index count);

  // The same from levels, which take the gaps of `like`. `out` starts as zeros, and its columns
  // lack the values lost to differencing.
  void (*whiten_levels)(const ExpandedModel& model, const Observations& like, const double* levels,
                        Index count, double* out);

  template <Simd>
  static const WhiteningKernels& at();
};

}  // namespace armaid

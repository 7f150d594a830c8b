// Lagged products by the fast Fourier transform, with two parts of a series in each vector lane.
#pragma once

#include "armaid/numeric/types.hpp"
#include "simd/dispatch.hpp"

namespace armaid {

// Of blocks of `block` values, a power of two. A spectrum is of a block padded to twice that, in
// bit-reversed order. It takes 2 × block × `streams` doubles, aligned for any vector.
struct FftPlan {
  Index block;
  const double *cosines, *sines;  // of π k / block, for k < 2 block
};

// The next after `index`, when both are read with their bits reversed.
constexpr Index next_reversed(Index index, Index size) {
  Index bit = size / 2;
  for (; index & bit; bit /= 2) index ^= bit;
  return index | bit;
}

struct FftKernels {
  Index streams;  // the blocks in one transform

  // Of the blocks, which lie `stride` apart.
  void (*transform)(const FftPlan& plan, const double* blocks, Index stride, double* spectrum);

  // Adds to `sums` the spectrum of each value's products with those up to a block before it.
  void (*accumulate)(const FftPlan& plan, const double* earlier, const double* later, double* sums);

  // From those sums to the products of all streams at lags 0..max_lag.
  void (*invert)(const FftPlan& plan, const double* sums, double* work, Index max_lag,
                 double* products);

  template <Simd>
  static const FftKernels& at();
};

}  // namespace armaid

// The vector loops of the fast Fourier transform, which runs one transform in each lane.
#pragma once

#include "armaid/numeric/types.hpp"
#include "simd/dispatch.hpp"

namespace armaid {

// The twiddle factors of a transform of `size` values.
struct FftPlan {
  Index size;
  const double *cosines, *sines;  // of 2π k / size, for k < size
};

// One long sequence, laid out row by row. A column has `column.size` values, and a row `row.size`.
struct FftMatrix {
  double *re, *im;
  double* between;  // what the columns' transforms leave for those of the rows
  FftPlan column, row;
  const Index *column_positions, *row_positions;  // where a transform leaves each frequency
  // Row r has the cosines of 2π r c / (all the values) for c < kMaxLanes, and then their sines.
  const double* lane_twiddles;
};

// The next after `index`, when both are read with their bits reversed.
constexpr Index next_reversed(Index index, Index size) {
  Index bit = size / 2;
  for (; index & bit; bit /= 2) index ^= bit;
  return index | bit;
}

struct FftKernels {
  // The first three functions sum lagged products, with two parts of a series in each lane. A block
  // has half of the plan's size, which is a power of two. Its spectrum is in bit-reversed order,
  // and takes the plan's size times `streams` doubles, aligned for any vector.
  Index streams;  // the blocks in one transform

  // Of the blocks, which lie `stride` apart.
  void (*transform)(const FftPlan& plan, const double* blocks, Index stride, double* spectrum);

  // Adds to `sums` the spectrum of each value's products with those up to a block before it.
  void (*accumulate)(const FftPlan& plan, const double* earlier, const double* later, double* sums);

  // From those sums to the products of all streams at lags 0..max_lag.
  void (*invert)(const FftPlan& plan, const double* sums, double* work, Index max_lag,
                 double* products);

  // Transforms up to kMaxLanes columns from `first` on, and applies their twiddle factors.
  // `twiddles` has the cosine and the sine of column `first` for each row.
  void (*transform_columns)(const FftMatrix& matrix, Index first, const double* twiddles);

  // Then transforms up to kMaxLanes rows, which gives their part of the whole transform, in order.
  void (*transform_rows)(const FftMatrix& matrix, Index first);

  template <Simd>
  static const FftKernels& at();
};

}  // namespace armaid

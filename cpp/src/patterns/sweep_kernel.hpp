// The double-double sweep.
#pragma once

#include "armaid/patterns/tables.hpp"
#include "simd/dispatch.hpp"

namespace armaid {

struct SweepKernels {
  Index width;

  // Fills the tables of `count` ACFs (at most `width`) that start `spacing` apart. For the corner
  // table it leaves λ(p-1,q). `error_scale`, if given, holds the scale of each lag's own rounding.
  // Returns a bit for each ACF whose table may be inaccurate.
  unsigned (*sweep)(const double* rho, Index spacing, Index count, const double* error_scale,
                    const TableShape& shape, Index cells, double* out);

  template <Simd>
  static const SweepKernels& at();
};

}  // namespace armaid

// Hannan and Rissanen's regressions, with one order in each vector lane.
#pragma once

#include "armaid/numeric/types.hpp"
#include "simd/dispatch.hpp"

namespace armaid {

// The moduli that the inverse roots of a start are pulled inside.
struct RootBounds {
  double ar, ma;
};

// Of max_p lags of the series, max_q lags of its errors, and then the series itself.
struct LagProducts {
  const double* lower;  // a square matrix, of which the lower triangle is filled
  Index max_p, max_q;
  double ridge;  // for orders with an MA part, which are collinear if overfitted
  RootBounds bounds;
};

struct Regressed {
  Index p, q;
  double* reflections;  // p + q are written
  double variance = 0;  // of the regression's errors
};

struct HannanRissanenKernels {
  void (*regress)(const LagProducts& products, Regressed* orders, Index count);

  template <Simd>
  static const HannanRissanenKernels& at();
};

}  // namespace armaid

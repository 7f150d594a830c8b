// Aligned working memory that is kept from call to call.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

inline constexpr Index kMaxLanes = 16;

constexpr Index smaller(Index a, Index b) { return a < b ? a : b; }
constexpr Index round_up(Index count, Index step) { return (count + step - 1) / step * step; }

// Borrows uninitialised doubles, aligned for any vector, from this thread's pool.
// Its members are out of line so that kernels can use it at every SIMD level.
class Scratch {
 public:
  explicit Scratch(Index count);
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  double* data;

 private:
  struct Pool;

  Pool& pool_;
  Index capacity_;
};

}  // namespace armaid

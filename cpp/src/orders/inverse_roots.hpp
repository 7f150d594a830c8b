// The regular or the seasonal part of a model, as the inverse roots of its two polynomials.
//
// An AR root and an MA root that nearly cancel can leave or join a model, and the other roots stay
// where they are. Among coefficients that is no simple move.
#pragma once

#include <complex>

#include "armaid/numeric/types.hpp"

namespace armaid {

using Root = std::complex<double>;

class InverseRoots {
 public:
  // Of p AR and then q MA reflection coefficients.
  InverseRoots(Values reflections, Index p, Index q);

  // Drops the AR root and the MA root that most nearly cancel. Returns about how much that adds to
  // the log of the error variance.
  double cancel_nearest_pair();

  // Leaves at most so many, by cancelling pairs and then dropping the smallest. Returns about how
  // much that adds to the log of the error variance.
  double keep(Index p, Index q);

  // Where one polynomial has more roots than these and the other has room, the smallest cross
  // over with their signs changed, since 1 / (1 - aB) is about 1 + aB.
  void exchange(Index p, Index q);

  // One to each polynomial, with their conjugates unless they are real.
  void add_pair(Root ar, Root ma);

  // Of the AR and then the MA polynomial.
  std::vector<double> reflections() const;

  const std::vector<Root>& ar() const { return ar_; }
  const std::vector<Root>& ma() const { return ma_; }

 private:
  std::vector<Root> ar_, ma_;
};

}  // namespace armaid

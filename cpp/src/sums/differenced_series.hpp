// A series' differences, worked out a part at a time so that a long one is never copied whole.
#pragma once

#include "armaid/correlation/filter.hpp"

namespace armaid {

// (1 - B)^d (1 - B^period)^D of x times `scale`, which is a power of two that keeps them finite.
class DifferencedSeries {
 public:
  explicit DifferencedSeries(const Series& x, const Differencing& by = {}, double scale = 1);

  Index size() const { return size_; }
  const Series& levels() const { return levels_; }
  const Differencing& differencing() const { return by_; }
  double scale() const { return scale_; }

  // Once more, at lag 1 or at the period.
  DifferencedSeries differenced() const;
  DifferencedSeries seasonally_differenced(Index period) const;

  // Less `centre`, from position `first` on. Positions outside the series get zeros.
  void write(Index first, Output out, double centre = 0) const;
  std::vector<double> part(Index first, Index count) const;
  std::vector<double> last(Index most) const;

  // Whether every observed value lies within `tolerance` of the first.
  bool is_constant(double tolerance) const;

 private:
  Series levels_;
  Differencing by_;
  double scale_;
  Index size_;
};

}  // namespace armaid

// MA factors 1 - ρB and 1 - ρB^period of a long series, with ρ so near 1 that no lagged sums reach
// far enough. They undo a difference, as where a trend or a season is fixed or changes slowly.
//
// Only a series' slowest changes tell of such a factor, so block means give ρ. Dividing it out
// leaves an ordinary series, on which a search for the rest of the model is as quick as any.
#pragma once

#include <memory>

#include "estimation/likelihood.hpp"

namespace armaid {

class SlowFactors {
 public:
  // In a small order, the term that a factor takes may do more good elsewhere.
  enum class Room { ample, tight };

  // It finds only those that `largest` has room for, and where that is tight, only those that pay.
  // The series has a mean if `may_have_mean`.
  SlowFactors(Likelihood& likelihood, const Order& largest, bool may_have_mean, Room room);
  SlowFactors(const SlowFactors&) = delete;

  // If there is none, nothing else may be asked.
  bool empty() const { return !remainder_; }

  // The likelihood of the series without the factors and without its mean.
  Likelihood& remainder() { return *remainder_; }

  // These go from an order of the series to one of the remainder, and back.
  Order reduced(Order order) const;
  Order restored(Order of_remainder, bool constant) const;
  Point restored(const Point& point, const Order& of_remainder, bool constant) const;

 private:
  // A factor with no mean beside it must follow any trend itself, so its ρ differs.
  struct Root {
    double with_mean, without;
  };

  static std::optional<Root> find_root(const StandardisedSeries& series, Index lag,
                                       bool may_have_mean);
  std::optional<Root> divide_out(Likelihood& whole, const Order& order, Index lag,
                                 bool may_have_mean);

  const Room room_;
  std::optional<Root> regular_, seasonal_;
  const double zero_mean_;  // as in a point of the series
  std::optional<double> mean_;
  std::vector<double> values_;
  std::unique_ptr<Likelihood> remainder_;
};

}  // namespace armaid

// Starts for other orders, from a fit of one.
#pragma once

#include <optional>

#include "estimation/parameters.hpp"
#include "estimation/standardised_series.hpp"
#include "orders/common_roots.hpp"

namespace armaid {

class DerivedStarts {
 public:
  DerivedStarts(const StandardisedSeries& series, const Order& source, Values point);
  // For a sample of n values whose mean is no parameter.
  DerivedStarts(Index n, const Order& source, Values point);

  struct Start {
    Point point;
    double loss;  // about what it adds to the log of the error variance; 0 for a larger order

    bool is_near_source() const { return loss < 0.1; }  // as if a root of 0.3 had gone
  };

  // The model of that order that is most like the source.
  Start at(const Order& order);

  // With a pair of roots at this place, beside as much of the source as has room.
  Point with_common_root(const Order& order, const CommonRoot& common);

 private:
  // The regular or the seasonal part of the source.
  struct Part {
    std::vector<double> reflections;
    Index p, q;
    bool is_sharp = false;
    std::optional<InverseRoots> roots{};  // found when first needed

    const InverseRoots& inverse_roots();
    // Writes that many reflection coefficients, and returns the loss.
    double write(Index new_p, Index new_q, double* to);
  };

  void move_inside_bounds(const Order& order, Point& point) const;

  Index n_;
  Part regular_, seasonal_;
  bool has_constant_;
  double mean_;
  double other_mean_ = 0;  // for an order that differs in the constant
};

}  // namespace armaid

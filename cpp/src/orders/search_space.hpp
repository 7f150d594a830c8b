// The orders that a search may try.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

struct SearchSpace {
  Order largest;                 // its constant is the one that the search starts with
  bool either_constant = false;  // both with and without
  Index most_coefficients;
  Criterion criterion;

  bool allows(const Order& o) const {
    const auto within = [](Index value, Index most) { return value >= 0 && value <= most; };
    const bool inside = within(o.p, largest.p) && within(o.q, largest.q) &&
                        within(o.P, largest.P) && within(o.Q, largest.Q);
    const bool overlaps = (o.P && o.p >= o.period) || (o.Q && o.q >= o.period);
    return inside && !overlaps && o.coefficients() <= most_coefficients &&
           (either_constant || o.constant == largest.constant);
  }

  // Numbers the orders, with and without the constant, from 0 to size() - 1.
  Index number(const Order& o) const {
    const Index seasonal = o.P * (largest.Q + 1) + o.Q;
    return ((seasonal * (largest.p + 1) + o.p) * (largest.q + 1) + o.q) * 2 + o.constant;
  }
  Index size() const { return (number(largest) | 1) + 1; }

  // Those allowed that have the first constant, up to `most`. Each comes after all nested in it.
  std::vector<Order> orders_up_to(const Order& most) const {
    std::vector<Order> orders;
    orders.reserve((most.p + 1) * (most.q + 1) * (most.P + 1) * (most.Q + 1));
    Order o = largest;
    for (o.P = 0; o.P <= most.P; ++o.P) {
      for (o.Q = 0; o.Q <= most.Q; ++o.Q) {
        for (o.p = 0; o.p <= most.p; ++o.p) {
          for (o.q = 0; o.q <= most.q; ++o.q) {
            if (allows(o)) orders.push_back(o);
          }
        }
      }
    }
    return orders;
  }
};

// The criterion's penalty for each order of a space.
class Penalties {
 public:
  Penalties(const SearchSpace& space, Index n) : by_parameters_(space.largest.coefficients() + 2) {
    for (Index count = 0; count < std::ssize(by_parameters_); ++count)
      by_parameters_[count] = penalty(space.criterion, {.p = count}, n);
  }
  double operator()(const Order& order) const { return by_parameters_[order.parameters()]; }

 private:
  std::vector<double> by_parameters_;
};

inline bool contains(const Order& larger, const Order& smaller) {
  return larger.p >= smaller.p && larger.q >= smaller.q && larger.P >= smaller.P &&
         larger.Q >= smaller.Q && larger.constant >= smaller.constant;
}

inline Order with_regular(Order order, Index p, Index q) {
  order.p = p;
  order.q = q;
  return order;
}

inline Order with_seasonal(Order order, Index P, Index Q) {
  order.P = P;
  order.Q = Q;
  return order;
}

}  // namespace armaid

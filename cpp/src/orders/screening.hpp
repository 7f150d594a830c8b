// Which orders are scouted, and from where.
#pragma once

#include "estimation/hannan_rissanen.hpp"
#include "estimation/optimiser.hpp"
#include "orders/approximate_fits.hpp"
#include "orders/search_space.hpp"

namespace armaid {

class OrderScreening {
 public:
  OrderScreening(Likelihood& likelihood, const SearchSpace& space);

  const StartingValues& starts() const { return starts_; }
  double cost(const Order& order) const { return costs_(order); }

  // Scouts the orders that Hannan and Rissanen's regressions favour, and returns the one with the
  // best likelihood at their estimates.
  Order survey();

  // Scouts those of a peak's neighbours that are new, or that it offers a better start.
  void look_round(const Order& centre, const Optimum& optimum, std::span<const Order> neighbours,
                  double bar);

  // The best scout of an order, if it has had one.
  const ApproximateFit* find(const Order& order) const;
  Point start(const Order& order) const;

  // The best few that have been scouted, best first.
  std::vector<Order> ranking(Index most) const;

 private:
  std::vector<Order> likeliest(const Order& most, Index count) const;
  void add(const Order& order, Index regular_source, Index seasonal_source);
  void add(const Order& order, const Point& start);
  Index run(double bar);

  const Likelihood& likelihood_;
  const SearchSpace& space_;
  Penalties costs_;
  StartingValues starts_;
  ApproximateFitter scouts_;
  std::vector<int> best_scouts_;  // by the order's number; -1 for none
  Index filed_ = 0;
};

// The peak as a start for another order.
Point start_from(const Likelihood& likelihood, const Order& source, const Point& optimum,
                 const Order& order);

}  // namespace armaid

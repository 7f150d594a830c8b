// Which orders get an approximate fit, and where each starts.
#pragma once

#include "estimation/hannan_rissanen.hpp"
#include "orders/approximate_fits.hpp"
#include "orders/search_space.hpp"

namespace armaid {

class OrderScreening {
 public:
  OrderScreening(Likelihood& likelihood, const SearchSpace& space);

  const StartingValues& starting_values() const { return starting_values_; }
  double penalty_of(const Order& order) const { return penalties_(order); }

  // Fits the orders that Hannan and Rissanen's regressions favour, and returns the one with the
  // best likelihood at their estimates.
  Order screen_grid();

  // Fits those neighbours that are new, or to which the centre's `point` offers a better start.
  // `deviance` is the one at that point.
  void screen_neighbours(const Order& centre, const Point& point, double deviance,
                         std::span<const Order> neighbours, double score_to_beat);

  // The best approximate fit of an order, if it has had one.
  const ApproximateFit* find(const Order& order) const;

  // The point that it reached, or else Hannan and Rissanen's estimates.
  Point best_point(const Order& order) const;

  // The best few orders that have been fitted, best first.
  std::vector<Order> ranking(Index most) const;
  Order best_order() const { return ranking(1)[0]; }

 private:
  static constexpr Index kNone = -1;

  std::vector<Order> likeliest(const Order& most, Index count) const;
  Index screen_seasonal_parts(const Order& regular);
  void add_from_regression(const Order& order, Index seasonal_source = kNone);
  void add(const Order& order, const Point& start);
  Index fit_new(double score_to_beat);

  const Likelihood& likelihood_;
  const SearchSpace& space_;
  Penalties penalties_;
  StartingValues starting_values_;
  ApproximateFitter fits_;
  std::vector<int> best_fit_of_;  // by the order's number
  Index first_new_ = 0;
};

// A point of the order `source`, as a start for `order`.
Point start_from(const Likelihood& likelihood, const Order& source, const Point& point,
                 const Order& order);

}  // namespace armaid

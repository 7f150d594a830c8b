// The choice of p, q, P, Q and the constant, once the differencing is fixed.
// Many orders are scouted, and those with a hope of winning climb the exact likelihood.
#pragma once

#include "armaid/select/identify.hpp"
#include "orders/screening.hpp"

namespace armaid {

class OrderSearch {
 public:
  OrderSearch(Likelihood& likelihood, const SearchSpace& space);
  OrderSearch(const OrderSearch&) = delete;

  const StartingValues& starts() const { return screen_.starts(); }

  // Returns the order with the best likelihood at its Hannan-Rissanen estimates.
  Order screen() { return screen_.survey(); }
  // After a screening: the best scout, with the point that it reached.
  std::pair<Order, Point> best_scout() const;
  // Sends scouts round the best one, until none of its neighbours beats it.
  void scout_further();
  // Screens, and fits the scouts that may be the best. That is enough to compare searches.
  Order coarse_search();
  // After a sketch: fits round the leaders until none of their neighbours is left to try.
  void stepwise_search();
  // Ignored if it lies outside the space, or if its scout has no hope of coming within `margin`.
  void fit_order(Order order, double margin = kRaceMargin);
  void fit_everything();
  // Polishes the leader, and lets it drop its mean if that may go.
  void refine(bool mean_may_go);

  double best_score() const { return leader_ < 0 ? kInfinity : entries_[leader_].handicapped(); }
  const Order& best_order() const { return entries_[leader_].order; }
  const Optimum& best_optimum() const { return entries_[leader_].optimum; }
  std::vector<Candidate> candidates() const;
  Fit best_fit();

 private:
  struct Entry {
    Order order;
    Optimum optimum{};
    double score = kInfinity;
    int flaws = 0;  // parts, regular or seasonal, with a root by the unit circle
    bool expanded = false, polished = false;

    double handicapped() const;
    Rejection rejection() const;
  };

  Index entry_of(const Order& order) const { return entry_numbers_[space_.number(order)]; }
  double scouts_bar() const;
  void fit_shortlist(double margin);
  void minimise(const Order& order, Point start, double tolerance);
  void climb_from(const Order& order, Index source);
  void expand(Index index);
  void elect();

  Likelihood& likelihood_;
  SearchSpace space_;
  OrderScreening screen_;
  Optimiser optimiser_;
  std::vector<Entry> entries_;
  std::vector<int> entry_numbers_;  // by the order's number; -1 for none
  Index leader_ = -1;
  bool racing_ = true;
};

}  // namespace armaid

// The choice of p, q, P, Q and the constant, once the differencing is fixed.
#pragma once

#include "armaid/select/identify.hpp"
#include "model/optimiser.hpp"
#include "model/starts.hpp"

namespace armaid {

struct SearchSpace {
  Order largest;                 // its constant is the one that the search starts with
  bool either_constant = false;  // both with and without
  Index most_coefficients;
  Criterion criterion;
};

class Search {
 public:
  Search(Likelihood& likelihood, const SearchSpace& space);

  const Starts& starts() const { return starts_; }

  // The exact likelihood at the Hannan-Rissanen estimates of the whole grid. Returns the best.
  Order screen();
  void fit_shortlist();
  // Ignored if it lies outside the space.
  void fit_order(Order order);
  void fit_everything();
  // Fits round the leaders until none of their neighbours is left to try.
  void close_in();
  // Polishes the leader, and lets it drop its mean if that may go.
  void settle(bool mean_may_go);

  double best_score() const { return leader_ < 0 ? kInfinity : entries_[leader_].handicapped(); }
  const Order& best_order() const { return entries_[leader_].order; }
  const Peak& best_peak() const { return entries_[leader_].peak; }
  std::vector<Candidate> candidates() const;
  Fit best_fit();

 private:
  struct Entry {
    Order order;
    Peak peak{};
    double score = kInfinity;
    int flaws = 0;  // parts, regular or seasonal, with a root by the unit circle
    bool expanded = false, polished = false;

    double handicapped() const;
    Rejection rejection() const;
  };
  struct Cell {
    double screened = kInfinity;
    Index entry = -1;
  };

  bool allows(const Order& order) const;
  Cell& cell(const Order& order);
  void screen(const std::vector<Order>& orders);
  template <class Visit>
  void for_each_order(Visit visit) const;
  void climb(const Order& order, Point start, double tolerance);
  void climb_from(const Order& order, Index source);
  void expand(Index index);
  void elect();

  Likelihood& likelihood_;
  SearchSpace space_;
  Starts starts_;
  Optimiser optimiser_;
  std::vector<Cell> cells_;
  std::vector<Entry> entries_;
  Index leader_ = -1;
  bool racing_ = true;
};

}  // namespace armaid

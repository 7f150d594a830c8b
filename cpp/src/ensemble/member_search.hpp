// A short search among the orders of one seasonal form, under one differencing.
#pragma once

#include "orders/order_search.hpp"
#include "regarima/preliminary_fit.hpp"

namespace armaid {

struct CandidateMember {
  Fit fit;
  double score;  // AICc of the values after the first few, on the scale of g; -∞ if exact
};

class MemberSearch {
 public:
  // `effects` gives the design and β. Every score leaves out the first `given` values.
  MemberSearch(const Response& y, const Fit& effects, const Differencing& by, Index given);

  // After one difference both a drift and none have their say, as the past cannot tell whether a
  // trend will last.
  std::vector<CandidateMember> entrants();

 private:
  SearchSpace space_around(Order largest) const;
  void coarse_search(const SearchSpace& space);
  bool climb_from_best_scout();
  void take(const Order& order, const Optimum& optimum);
  std::optional<PreliminaryFit> without_drift();
  std::optional<Fit> with_effects(PreliminaryFit preliminary) const;
  double score_of(const Fit& fit) const;

  const Response& y_;
  const Fit& effects_;
  const Differencing by_;
  const Index given_;
  const RegressionErrors errors_;
  Likelihood likelihood_;
  std::optional<OrderSearch> search_;
  std::optional<PreliminaryFit> best_;
  bool scouted_ = false;  // and not searched by the exact likelihood
};

}  // namespace armaid

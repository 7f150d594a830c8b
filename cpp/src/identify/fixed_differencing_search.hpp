// The search over orders under one differencing, with β estimated for that differencing.
#pragma once

#include "orders/order_search.hpp"
#include "regarima/preliminary_fit.hpp"

namespace armaid {

class FixedDifferencingSearch {
 public:
  // Only sketches the search. `effects` gives the design, and β to start from.
  FixedDifferencingSearch(const Response& y, const Fit& effects, const Differencing& by,
                          const IdentifyOptions& options);

  void complete();
  bool is_complete() const { return complete_; }

  const Differencing& differencing() const { return by_; }
  const PreliminaryFit& leader() const { return leader_; }

  // The criterion of the values after the first `given`, with the search's handicap, and their
  // number. Only scores of the same values compare.
  struct Standing {
    double score;
    Index terms;
  };
  Standing standing(Index given) const;

  // Polishes the leader, and writes the fit, the candidates, the hints and the notes.
  void finish(Identification& result);

 private:
  bool has_settled_beta();
  void search_errors_of(const Fit& effects);
  void search_space();
  void stepwise_search();
  void take_leader();
  bool mean_may_go() const;

  const Response& y_;
  const IdentifyOptions& options_;
  const Differencing by_;
  std::optional<RegressionErrors> errors_;
  std::optional<Likelihood> likelihood_;
  SearchSpace space_{};
  std::optional<OrderSearch> search_;
  std::vector<Hint> hints_;
  std::vector<std::string> notes_;
  Fit effects_;  // whose errors are being searched
  PreliminaryFit leader_;
  double handicap_ = 0;
  bool complete_ = false;
};

}  // namespace armaid

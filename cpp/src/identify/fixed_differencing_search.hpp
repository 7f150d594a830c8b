// The search over orders under one differencing, with β estimated for that differencing.
#pragma once

#include "estimation/likelihood.hpp"
#include "estimation/slow_factors.hpp"
#include "orders/order_search.hpp"
#include "regarima/preliminary_fit.hpp"
#include "regarima/search_options.hpp"

namespace armaid {

class FixedDifferencingSearch {
 public:
  // Runs only the coarse search. `effects` gives the design, and β to start from.
  // `inflation` is as in SearchSpace.
  FixedDifferencingSearch(const Response& y, const Fit& effects, const Differencing& by,
                          const SearchOptions& options, double inflation);

  // Runs the rest of it.
  void complete();
  bool is_complete() const { return is_complete_; }

  // Whether it has stopped at its limit on cost.
  bool is_cut_short() const { return search_ && search_->is_cut_short(); }

  const Differencing& differencing() const { return by_; }
  const PreliminaryFit& best() const { return best_; }

  // Whether the series has a fixed trend, which fewer differences could not follow.
  bool has_fixed_trend() const { return has_fixed_trend_; }

  // The inflation that the best fit's residuals show.
  double measured_inflation() const;

  // The criterion of the values after the first `given`, with the search's penalty for a suspect
  // fit. Only scores of the same terms compare.
  struct ConditionalScore {
    double score;
    Index terms;
  };
  ConditionalScore conditional_score(Index given) const;

  // Refines the best fit, and adds the search's hints and notes to the evidence.
  Identification finish(Evidence evidence);

 private:
  void search_errors_of(const Fit& effects);
  void search_space();
  void search_stepwise();
  void take_best();
  void take_best_with_slow_factors();
  Order whole_order(const Order& searched, bool constant) const;
  std::vector<Candidate> candidates(bool constant) const;
  Fit refined_fit();
  double reestimate_beta();
  bool may_drop_mean() const;

  const Response& y_;
  const SearchOptions& options_;
  const Differencing by_;
  const double inflation_;
  bool is_complete_ = false;

  // These start afresh with each new β.
  Design design_;
  std::optional<RegressionErrors> errors_;
  std::optional<Likelihood> likelihood_;
  SearchSpace space_{};
  std::optional<SlowFactors> slow_;
  std::optional<OrderSearch> search_;  // of their remainder, if there are any
  std::vector<Hint> hints_;
  std::vector<std::string> notes_;

  PreliminaryFit best_;
  double suspect_penalty_ = 0;
  bool has_fixed_trend_ = false;
};

// After the chosen fit alone was estimated again: the other candidates keep their distance from it.
void realign_candidates(Identification& result, Criterion criterion);

}  // namespace armaid

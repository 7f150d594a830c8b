// What it costs to skip the gaps of a series, and so when they are filled instead.
#pragma once

#include "estimation/optimiser.hpp"

namespace armaid {

// Whether hardly any values have another `lag` steps before them. Draws then say nothing of a
// model.
bool is_scattered(const Series& x, Index lag);

// Costs count multiplications of vectors. One took about half a nanosecond on a 2.6 GHz Xeon with
// AVX-512, where the limits were set so that a call takes seconds.
class GapCosts {
 public:
  explicit GapCosts(const Series& x, int threads = 1);
  // `facts` and `size` are of the trimmed series.
  GapCosts(const Survey& facts, Index size) : size_(size), gaps_(size - facts.observed) {}

  // Whether skipping the gaps under a seasonal model would make a whole fit take seconds.
  bool slows_a_fit(const Order& order) const;
  // Whether a fit or a search should first run on draws, and only finish on the true series.
  bool favours_draws(const Order& order) const;
  // Whether a table of the orders up to that one must do with draws.
  bool forbids_table(const Order& largest) const;
  // The limit on each fit in that table, with draws or without.
  StoppingRule limit_for_table(const Order& largest) const;
  // Whether a step under that model costs little more than under any other.
  bool is_cheap(const Fit& near) const;
  // Whether even the finish would take too long, from a model that is near its optimum.
  bool forbids_exact_fit(const Fit& near) const;
  // The limit on that finish.
  StoppingRule rule_for_exact_fit(const Fit& near) const;

  // The next three know only the period, and so take a cruder bound on the cost of a pass.

  // Returns whether skipping the gaps would make a whole search at that period take seconds.
  bool slows_a_search(Index period) const;
  // Returns whether one fit to test a season of that period would take seconds.
  bool forbids_test_of(Index period) const;
  // Returns the limit on the fit that follows a search of imputed values.
  StoppingRule rule_after_imputing(Index period, const Order& order) const;

  // How often draws and fits alternate, until the first guess no longer shows in the deviance.
  int rounds_of_draws() const;

 private:
  double share() const { return static_cast<double>(gaps_) / size_; }
  bool slows_a_table(const Order& largest) const;
  double cost_of_step(const Order& order) const;
  double cost_of_step(const Fit& near) const;
  double cost_of_trial(const Fit& near) const;
  double most_operations_of_pass(Index period) const;

  Index size_, gaps_;
};

}  // namespace armaid

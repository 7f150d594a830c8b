// The likelihood's say on d and D. The tests' choice gets a search over orders, and so does each
// alternative that the best fit so far points to.
#pragma once

#include <memory>

#include "identify/fixed_differencing_search.hpp"
#include "regarima/differencing_tests.hpp"

namespace armaid {

class DifferencingSelection {
 public:
  // Runs only the coarse searches. `effects` gives the design, and β to start from.
  DifferencingSelection(const Response& y, const Fit& effects, const SearchOptions& options);

  // Completes the searches that may turn out best.
  void complete();

  const PreliminaryFit& best() const { return searches_[best_]->best(); }

  // With the evidence for the period and the differences.
  Identification finish();

 private:
  std::unique_ptr<FixedDifferencingSearch> search_with(const Differencing& by,
                                                       const Fit& effects) const;
  void search_alternatives();
  bool is_worth_searching(const Differencing& by) const;
  FixedDifferencingSearch* next_to_complete() const;
  std::vector<double> common_scores() const;
  void choose_best();

  const Response& y_;
  const SearchOptions& options_;
  TestedDifferencing tested_;
  double inflation_ = 1;  // as in SearchSpace, and the same for every search
  std::vector<std::unique_ptr<FixedDifferencingSearch>> searches_;  // the tests' choice first
  std::vector<double> scores_;  // of each, with the gain that it must make; empty if none compare
  std::size_t best_ = 0;
};

}  // namespace armaid

// The likelihood's say on d and D: the tests' choice meets the rivals that its own fit points to.
#pragma once

#include <memory>

#include "identify/fixed_differencing_search.hpp"

namespace armaid {

class DifferencingSelection {
 public:
  // Only sketches the races. `effects` gives the design, and β to start from.
  DifferencingSelection(const Response& y, const Fit& effects, const IdentifyOptions& options);

  // Completes the races that may win.
  void decide();

  const PreliminaryFit& leader() const { return races_[best_]->leader(); }

  // With the evidence for the period and the differences.
  Identification finish();

 private:
  bool may_run(const Differencing& by) const;
  void sketch_rivals();
  void elect();

  const Response& y_;
  const IdentifyOptions& options_;
  Evidence evidence_;
  const Differencing tested_;
  std::vector<std::unique_ptr<FixedDifferencingSearch>> races_;
  std::vector<double> scores_;  // of each race, with its margin
  std::size_t best_ = 0;
};

}  // namespace armaid

// A rough climb of many orders at once, which shows the few that deserve an exact one.
#pragma once

#include "estimation/likelihood.hpp"
#include "orders/search_space.hpp"

namespace armaid {

// In units of the criterion, that is of -2 log L. This near the leader, a climb goes on.
constexpr double kRaceMargin = 4;

struct ApproximateFit {
  Order order;
  double cost;                            // the criterion's penalty
  double score = kInfinity;               // at the best point so far
  double first_score = kInfinity;         // at the start
  double predicted_decrease = kInfinity;  // of a further fall

  // The least score that its peak is likely to have.
  double optimistic_score() const;
};

class ApproximateFitter {
 public:
  ApproximateFitter(Likelihood& likelihood, const Order& largest, const Penalties& costs);

  // Adds a scout, and returns where to write its start. That place is valid until the next is
  // added.
  double* add(const Order& order);

  // Climbs the new ones, each until it peaks or has no hope of coming within the margin of the best
  // of them and of `bar`.
  void run(double bar);

  Index size() const { return std::ssize(scouts_); }
  const ApproximateFit& operator[](Index index) const { return scouts_[index]; }
  Values point(Index index) const;

 private:
  // Each scout has three points: its best, the one on trial, and the step proposed from that.
  double* best(Index index) { return points_.data() + 3 * index * stride_; }
  double* trial(Index index) { return best(index) + stride_; }
  void learn(Index index, const ScoringStep& probe);

  Likelihood& likelihood_;
  const Penalties& costs_;
  Index stride_, first_new_ = 0;
  std::vector<ApproximateFit> scouts_;
  std::vector<double> points_;
  std::vector<Index> active_;
  std::vector<ScoringStep> probes_;
};

}  // namespace armaid

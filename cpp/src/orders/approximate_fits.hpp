// A few steps of Fisher scoring for many orders at once. They show which deserve an exact fit.
#pragma once

#include "estimation/likelihood.hpp"
#include "orders/search_space.hpp"

namespace armaid {

// A fit goes on while it may come this near the best score. Scores are in units of -2 log L, so
// a model this far behind has about an eighth of the best one's weight.
inline constexpr double kContentionMargin = 4;

struct ApproximateFit {
  Order order;
  double penalty;
  double score = kInfinity;               // at the best point so far
  double initial_score = kInfinity;       // at the start
  double predicted_decrease = kInfinity;  // by the next step; infinite if there is none to take

  double deviance() const { return score - penalty; }
  bool has_next_step() const { return predicted_decrease < kInfinity; }

  // The least score that its optimum is likely to have.
  double optimistic_score() const;
};

class ApproximateFitter {
 public:
  ApproximateFitter(Likelihood& likelihood, const Order& largest, const Penalties& penalties);

  // Adds a fit, and returns where to write its start. That place is valid until the next is added.
  double* add(const Order& order);

  // Improves each new fit until it converges, or is unlikely to come within the margin of
  // `score_to_beat` and of the other new ones.
  void run(double score_to_beat);

  Index size() const { return std::ssize(fits_); }
  const ApproximateFit& operator[](Index index) const { return fits_[index]; }
  Values point(Index index) const;

 private:
  // Each fit has three points: its best, the one on trial, and the step proposed from that.
  static constexpr Index kPointsPerFit = 3;
  double* best(Index index) { return points_.data() + kPointsPerFit * index * stride_; }
  double* trial(Index index) { return best(index) + stride_; }
  double* proposed(Index index) { return trial(index) + stride_; }

  void activate_new_fits();
  void accept_or_backtrack(Index index, const ScoringStep& step);

  Likelihood& likelihood_;
  const Penalties& penalties_;
  Index stride_;
  Index first_new_ = 0;
  std::vector<ApproximateFit> fits_;
  std::vector<double> points_;
  std::vector<Index> active_;
  std::vector<ScoringStep> steps_;
};

}  // namespace armaid

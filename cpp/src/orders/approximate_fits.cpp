#include "orders/approximate_fits.hpp"

#include <algorithm>
#include <tuple>

#include "armaid/numeric/parallel.hpp"

namespace armaid {
namespace {

// A group of lanes costs as much as its longest model, and more if any has a seasonal part.
auto lane_cost(const Order& order) {
  return std::tuple(order.P, order.Q, std::max(order.p, order.q), order.q);
}

bool is_worth_another_step(const ApproximateFit& fit, double score_to_beat) {
  constexpr double kLeastDecrease = 0.3;  // less would seldom change the ranking
  if (!(fit.score < kInfinity) || !fit.has_next_step()) return false;
  if (fit.predicted_decrease < kLeastDecrease) return false;
  return !(fit.optimistic_score() > score_to_beat + kContentionMargin);
}

}  // namespace

double ApproximateFit::optimistic_score() const {
  constexpr double kOptimism = 2;  // later steps seldom add more than the next one predicts
  return has_next_step() ? score - kOptimism * predicted_decrease : -kInfinity;
}

ApproximateFitter::ApproximateFitter(Likelihood& likelihood, const Order& largest,
                                     const Penalties& penalties)
    : likelihood_(likelihood), penalties_(penalties), stride_(largest.coefficients() + 1) {
  constexpr Index kUsualCount = 48;  // most searches then allocate once
  fits_.reserve(kUsualCount);
  points_.reserve(kPointsPerFit * kUsualCount * stride_);
  active_.reserve(kUsualCount);
  steps_.reserve(kUsualCount);
}

double* ApproximateFitter::add(const Order& order) {
  fits_.push_back({.order = order, .penalty = penalties_(order)});
  points_.resize(kPointsPerFit * size() * stride_);
  return trial(size() - 1);
}

Values ApproximateFitter::point(Index index) const {
  const Index count = fits_[index].order.coefficients() + 1;
  return Values(points_).subspan(kPointsPerFit * index * stride_, count);
}

void ApproximateFitter::run(double score_to_beat) {
  constexpr int kMostRounds = 6;  // the exact fits finish what these leave
  activate_new_fits();
  for (int round = 0; round < kMostRounds && !active_.empty(); ++round) {
    steps_.clear();
    for (const Index index : active_)
      steps_.push_back(
          {.order = fits_[index].order, .point = trial(index), .next = proposed(index)});
    likelihood_.take_scoring_steps(steps_);
    for (std::size_t i = 0; i < active_.size(); ++i) {
      accept_or_backtrack(active_[i], steps_[i]);
      score_to_beat = std::min(score_to_beat, fits_[active_[i]].score);
    }
    const auto is_done = [&](Index index) {
      return !is_worth_another_step(fits_[index], score_to_beat);
    };
    std::erase_if(active_, is_done);
    check_interrupt();
  }
}

// In order of cost, so that alike orders share a group of lanes.
void ApproximateFitter::activate_new_fits() {
  active_.clear();
  for (; first_new_ < size(); ++first_new_) {
    const auto cost = lane_cost(fits_[first_new_].order);
    const auto costs_more = [&](Index other) { return lane_cost(fits_[other].order) > cost; };
    active_.insert(std::ranges::find_if(active_, costs_more), first_new_);
  }
}

void ApproximateFitter::accept_or_backtrack(Index index, const ScoringStep& step) {
  constexpr double kBacktrack = 0.4;  // the share of a failed step that is tried next
  ApproximateFit& fit = fits_[index];
  const Index count = fit.order.coefficients() + 1;
  const double score = step.deviance + fit.penalty;
  const bool is_first = fit.score == kInfinity;
  if (is_first) fit.initial_score = score;
  if (is_first || score < fit.score) {
    fit.score = score;
    fit.predicted_decrease = step.predicted_decrease;
    std::copy_n(step.point, count, best(index));
    std::copy_n(step.next, count, trial(index));
  } else {
    fit.predicted_decrease /= 2;
    for (Index i = 0; i < count; ++i)
      trial(index)[i] = best(index)[i] + kBacktrack * (trial(index)[i] - best(index)[i]);
  }
}

}  // namespace armaid

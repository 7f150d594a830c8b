#include "orders/approximate_fits.hpp"

#include <algorithm>

namespace armaid {
namespace {

constexpr Index kUsualCount = 48;
constexpr Index kMostScoutRounds = 6;
constexpr double kPeaked = 0.3;     // a promise that is not worth another round
constexpr double kHopefulness = 2;  // the most that a peak lies below, in promises
constexpr double kRetreat = 0.4;

// A group of lanes costs as much as its longest model, and more if any has a seasonal part.
Index expense(const Order& o) { return ((o.P * 64 + o.Q) * 64 + std::max(o.p, o.q)) * 64 + o.q; }

}  // namespace

double ApproximateFit::optimistic_score() const {
  return predicted_decrease < kInfinity ? score - kHopefulness * predicted_decrease : -kInfinity;
}

ApproximateFitter::ApproximateFitter(Likelihood& likelihood, const Order& largest,
                                     const Penalties& costs)
    : likelihood_(likelihood), costs_(costs), stride_(largest.coefficients() + 1) {
  scouts_.reserve(kUsualCount);
  points_.reserve(3 * kUsualCount * stride_);
  active_.reserve(kUsualCount);
  probes_.reserve(kUsualCount);
}

double* ApproximateFitter::add(const Order& order) {
  scouts_.push_back({.order = order, .cost = costs_(order)});
  points_.resize(3 * size() * stride_);
  return trial(size() - 1);
}

Values ApproximateFitter::point(Index index) const {
  return Values(points_).subspan(3 * index * stride_, scouts_[index].order.coefficients() + 1);
}

// Takes the proposed step after a gain, and retreats after a loss.
void ApproximateFitter::learn(Index index, const ScoringStep& probe) {
  ApproximateFit& scout = scouts_[index];
  const Index count = scout.order.coefficients() + 1;
  const double score = probe.deviance + scout.cost;
  const bool first = scout.score == kInfinity;
  if (first) scout.first_score = score;
  if (first || score < scout.score) {
    scout.score = score;
    scout.predicted_decrease = probe.predicted_decrease;
    std::copy_n(probe.point, count, best(index));
    std::copy_n(probe.next, count, trial(index));
  } else {
    scout.predicted_decrease /= 2;
    for (Index i = 0; i < count; ++i)
      trial(index)[i] = best(index)[i] + kRetreat * (trial(index)[i] - best(index)[i]);
  }
}

void ApproximateFitter::run(double bar) {
  active_.clear();
  for (; first_new_ < size(); ++first_new_) {
    const Index own = expense(scouts_[first_new_].order);
    const auto is_dearer = [&](Index other) { return expense(scouts_[other].order) > own; };
    active_.insert(std::find_if(active_.begin(), active_.end(), is_dearer), first_new_);
  }
  for (Index round = 0; round < kMostScoutRounds && !active_.empty(); ++round) {
    probes_.clear();
    for (const Index index : active_)
      probes_.push_back({scouts_[index].order, trial(index), trial(index) + stride_});
    likelihood_.take_scoring_steps(probes_);
    for (std::size_t i = 0; i < active_.size(); ++i) {
      learn(active_[i], probes_[i]);
      bar = std::min(bar, scouts_[active_[i]].score);
    }
    std::erase_if(active_, [&](Index index) {
      const ApproximateFit& scout = scouts_[index];
      const bool can_step = scout.score < kInfinity && scout.predicted_decrease < kInfinity;
      return !can_step || scout.predicted_decrease < kPeaked ||
             scout.optimistic_score() > bar + kRaceMargin;
    });
    check_interrupt();
  }
}

}  // namespace armaid

#include "fitting/gap_costs.hpp"

#include <algorithm>
#include <cmath>

#include "estimation/tuning.hpp"

namespace armaid {
namespace {

// The divisions and the bookkeeping in a step of any filter that skips gaps.
constexpr double kLeastStepCost = 100;
// A step costs this much with a period of about 50. Below it, a pass takes under a second for a
// million values, and is never refused.
constexpr double kDearStepCost = 2000;

// A pass that costs this much makes a fit from several starts take seconds.
constexpr double kSlowPassCost = 3e7;
// And one that costs this much does so for a fit from near the optimum, with its standard errors.
constexpr double kMostPassCost = 5e8;
constexpr double kMostCallCost = 1e10;
constexpr double kPassesPerCell = 40;  // of a table, roughly

// From this length on, the noise of the draws is far below what a criterion charges for a term.
constexpr Index kLeastForDraws = Index{1} << 15;

// The steps after which the MA part has forgotten a gap, to 8 digits. It is exact for one term.
double memory_of(const Fit& fit) {
  constexpr double kDecay = 18;
  const Index stride = fit.order.Q ? fit.order.period : 1;
  return kDecay * stride / ma_clearance(point_of(fit.model), fit.order);
}

}  // namespace

bool is_scattered(const Series& x, Index lag) {
  constexpr Index kValuesPerPair = 8;
  Index observed = 0, pairs = 0;
  for (Index t = 0; t < x.size; ++t) {
    if (std::isnan(x[t])) continue;
    ++observed;
    pairs += t >= lag && !std::isnan(x[t - lag]);
  }
  return kValuesPerPair * pairs < observed;
}

GapCosts::GapCosts(const Series& x, int threads)
    : GapCosts(survey(x.trimmed(), threads), x.trimmed().size) {}

// At worst, a step updates the covariance of the unknown errors and of the gaps within reach, or a
// column for every gap.
double GapCosts::cost_of_step(const Order& order) const {
  const double reach = order.p + order.period * order.P + order.differencing().lost();
  const double errors = order.q + order.period * order.Q;
  const double unknowns = errors + share() * reach;
  const double by_columns = 2 * (errors + reach) * gaps_;
  return kLeastStepCost + std::min(unknowns * unknowns / 2, by_columns);
}

// Sparse gaps that a known model soon forgets are outliers with a narrow band. The limits are
// somewhat within those of kalman/gaps_as_outliers.hpp.
double GapCosts::cost_of_step(const Fit& near) const {
  constexpr double kMostShare = 1.0 / 16, kLongestMemory = 12000, kMostEarlyVectors = 5e5;
  const double memory = memory_of(near), band = share() * memory;
  const bool are_outliers =
      share() <= kMostShare && memory < kLongestMemory && band * memory < kMostEarlyVectors;
  const double at_worst = cost_of_step(near.order);
  if (!are_outliers || near.design.columns()) return at_worst;
  return std::min(at_worst, kLeastStepCost + share() * band * band / 2 + band);
}

// The draws repeat the pilot's errors, and at a million values with a quarter missing a search of
// them kept a pilot that was too small. So with more than an eighth missing, they serve only a
// seasonal model, which has no quick way across the gaps.
bool GapCosts::favours_draws(const Order& order) const {
  constexpr double kMostShare = 1.0 / 8;
  if (gaps_ == 0) return false;
  if (size_ >= kLeastForDraws && share() <= kMostShare) return true;
  return slows_a_fit(order);
}

bool GapCosts::slows_a_fit(const Order& order) const {
  return gaps_ > 0 && order.period > 1 && cost_of_step(order) * size_ > kSlowPassCost;
}

bool GapCosts::slows_a_table(const Order& largest) const {
  if (gaps_ == 0) return false;
  const double cells = (largest.p + 1.0) * (largest.q + 1);
  return kPassesPerCell * cells * cost_of_step(largest) * size_ > kMostCallCost;
}

// The columns of a regression take passes of their own, in vectors of eight.
double GapCosts::cost_of_trial(const Fit& near) const {
  const Index columns = near.design.columns();
  const Index passes = columns ? 2 + (columns + 1) / 8 : 1;
  return passes * cost_of_step(near) * size_;
}

bool GapCosts::forbids_table(const Order& largest) const {
  return slows_a_table(largest) && (largest.period > 1 || 3 * gaps_ <= size_);
}

// A long series with draws has its lagged sums, which make a trial cheap unless it has a season.
StoppingRule GapCosts::limit_for_table(const Order& largest) const {
  constexpr double kMostTrials = 6;  // from each start
  if (!slows_a_table(largest)) return {.tolerance = 0};
  if (largest.period <= 1 && forbids_table(largest)) return {.tolerance = 0};
  return {.tolerance = kRankingTolerance, .most_trials = kMostTrials};
}

bool GapCosts::is_cheap(const Fit& near) const { return cost_of_step(near) < 2 * kLeastStepCost; }

bool GapCosts::forbids_exact_fit(const Fit& near) const {
  return gaps_ > 0 && cost_of_step(near) > kDearStepCost && cost_of_trial(near) > kMostPassCost;
}

StoppingRule GapCosts::rule_for_exact_fit(const Fit& near) const {
  constexpr double kLeastTrials = 12;  // which do unless a root nears the circle
  const Index vectors = 1 + 2 * near.order.parameters() / 8;  // of central differences
  constexpr double kDearTolerance = 1e-3;  // of the deviance: a thirtieth of a standard error
  return {.tolerance = cost_of_step(near) > kDearStepCost ? kDearTolerance : kFullTolerance,
          .most_trials = std::max(kMostCallCost / (vectors * cost_of_trial(near)), kLeastTrials)};
}

// A round multiplies the error of the coefficients by about the share of pairs that have a gap. The
// first has no σ² to draw with, so there are at least two.
int GapCosts::rounds_of_draws() const {
  constexpr double kMostRounds = 8;
  const double broken_pairs = share() * (2 - share());
  const double rounds = std::log(size_) / (-2 * std::log(broken_pairs));
  return static_cast<int>(std::clamp(std::ceil(rounds), 2.0, kMostRounds));
}

}  // namespace armaid

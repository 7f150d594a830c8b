// A one-way analysis of variance of a series' changes, grouped by the time of day on each clock.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "armaid/select/seasonality.hpp"
#include "seasonality/tuning.hpp"

namespace armaid {
namespace {

class TimesOfDay {
 public:
  explicit TimesOfDay(Index steps_a_day) : sums_(steps_a_day), counts_(steps_a_day) {}

  void add(Index position, double deviation) {
    const Index steps = std::ssize(sums_), group = (position % steps + steps) % steps;
    sums_[group] += deviation;
    ++counts_[group];
  }

  double squares_between_groups() const {
    double squares = 0;
    for (Index group = 0; group < std::ssize(sums_); ++group)
      squares += sums_[group] * sums_[group] / std::max<Index>(counts_[group], 1);
    return squares;
  }

 private:
  std::vector<double> sums_;
  std::vector<Index> counts_;
};

}  // namespace

bool follows_wall_clock(Values x, std::span<const Index> wall_positions, Index steps_a_day) {
  if (wall_positions.size() != x.size() || steps_a_day < 1)
    throw std::invalid_argument("Each value needs a position, and a day needs at least one step.");
  const auto for_each_change = [&](auto use) {
    for (Index t = 1; t < std::ssize(x); ++t) {
      if (std::isfinite(x[t] - x[t - 1])) use(t, x[t] - x[t - 1]);
    }
  };
  Index count = 0;
  double sum = 0, squares = 0;
  for_each_change([&](Index, double change) {
    ++count;
    sum += change;
  });
  if (count <= steps_a_day) return false;

  TimesOfDay local(steps_a_day), universal(steps_a_day);
  for_each_change([&](Index t, double change) {
    const double deviation = change - sum / count;
    local.add(wall_positions[t], deviation);
    universal.add(t, deviation);
    squares += deviation * deviation;
  });
  const double explained = local.squares_between_groups();
  const double residual_variance = (squares - explained) / (count - steps_a_day);
  const bool has_daily_shape = explained / steps_a_day > kLeastDailyShapeRatio * residual_variance;
  return has_daily_shape && explained >= universal.squares_between_groups() * (1 - kTieOfClocks);
}

}  // namespace armaid

#include <algorithm>
#include <cmath>

#include "armaid/model/design.hpp"
#include "armaid/numeric/parallel.hpp"
#include "armaid/select/outlook.hpp"

namespace armaid {
namespace {

struct Chance {
  double below = 0, density = 0;
};

// With u = ν / (ν + t²) and an even ν, P(T < t) = ½ + ½ t √(u / ν) Σ (2j-1)!! / (2j)!! u^j over
// j < ν / 2 (Abramowitz and Stegun 26.7.4).
Chance student(double t, Index freedom) {
  constexpr double kFar = 1e100;
  t = std::clamp(t, -kFar, kFar);
  const double inverse = 1 / (freedom + t * t);
  const double u = freedom * inverse;
  double term = 1, sum = 1;
  for (Index j = 1; 2 * j < freedom; ++j) {
    term *= u * (1 - 0.5 / j);
    sum += term;
  }
  const double root = std::sqrt(inverse);
  return {.below = (1 + t * root * sum) / 2, .density = (freedom - 1) * term * u * root / 2};
}

// One component at one step.
class StudentComponent {
 public:
  StudentComponent(const Outlook& outlook, const Component& component, Index step)
      : weight(component.weight),
        power_(component.power),
        freedom_(component.freedom),
        centre_(component.centres[step]),
        scale_(component.scales[step]) {
    if (!power_) return;
    // A trend may compound until it has grown as much again as the series did, but no error may.
    constexpr double kHeadroom = 2, kLargest = 1e300;
    const double growth = std::max(outlook.highest / outlook.lowest, kHeadroom);
    knee_ = std::clamp(untransformed(centre_, power_), kHeadroom * outlook.highest,
                       growth * outlook.highest);
    knee_ = std::min(knee_, kLargest);
    at_knee_ = transformed(knee_, power_);
    slope_at_knee_ = slope(knee_);
  }

  double value_at(double t) const {
    constexpr double kLargest = std::numeric_limits<double>::max() / 4;
    const double z = centre_ + t * scale_;
    const double y =
        z > at_knee_ ? knee_ + (z - at_knee_) / slope_at_knee_ : untransformed(z, power_);
    return std::clamp(y, -kLargest, kLargest);
  }

  Chance chance_of(double y) const {
    if (power_ && y <= 0) return {};
    const bool beyond = y > knee_;
    const double z = beyond ? at_knee_ + (y - knee_) * slope_at_knee_ : transformed(y, power_);
    if (scale_ == 0) return {.below = z < centre_ ? 0.0 : 1.0};
    Chance chance = student((z - centre_) / scale_, freedom_);
    chance.density *= (beyond ? slope_at_knee_ : slope(y)) / scale_;
    return chance;
  }

  double weight;

 private:
  double slope(double y) const {
    if (!power_) return 1;
    return *power_ == 0 ? 1 / y : std::pow(y, *power_ - 1);
  }

  std::optional<double> power_;
  Index freedom_;
  double centre_, scale_;
  double knee_ = kInfinity, at_knee_ = kInfinity, slope_at_knee_ = 1;
};

// Newton's method, inside a bracket that is halved whenever a step would leave it.
double quantile_of(const std::vector<StudentComponent>& bells, double probability, double floor) {
  constexpr int kMostSteps = 200;
  // No Student quantile lies further out than that for two degrees of freedom.
  const double reach = (2 * probability - 1) / std::sqrt(2 * probability * (1 - probability));
  double low = kInfinity, high = -kInfinity, total = 0;
  for (const StudentComponent& bell : bells) {
    low = std::min(low, bell.value_at(std::min(reach, 0.0)));
    high = std::max(high, bell.value_at(std::max(reach, 0.0)));
    total += bell.weight;
  }
  const auto excess_at = [&](double y) {
    Chance sum{.below = -probability * total};
    for (const StudentComponent& bell : bells) {
      const Chance chance = bell.chance_of(y);
      sum.below += bell.weight * chance.below;
      sum.density += bell.weight * chance.density;
    }
    return sum;
  };
  if (low < floor && (high <= floor || excess_at(floor).below >= 0)) return floor;
  low = std::max(low, floor);

  const double tolerance = 1e-7 * total * std::min(probability, 1 - probability);
  double y = std::clamp(bells[0].value_at(std::asinh(reach)), low, high);
  for (int steps = 0; steps < kMostSteps && low < high; ++steps) {
    const Chance excess = excess_at(y);
    (excess.below < 0 ? low : high) = y;
    const double next = y - excess.below / excess.density;
    const bool inside = next > low && next < high;
    if (std::fabs(excess.below) <= tolerance) return inside ? next : y;
    y = inside ? next : low + (high - low) / 2;
    if (y == low || y == high) break;
  }
  return y;
}

}  // namespace

void quantiles(const Outlook& outlook, double probability, Output out) {
  if (!(probability > 0 && probability < 1))
    throw std::invalid_argument(concat("A quantile at ", probability, " must lie inside (0, 1)."));
  const double floor = outlook.lowest >= 0 ? 0 : -kInfinity;
  std::vector<StudentComponent> bells;
  for (Index step = 0; step < std::ssize(out); ++step) {
    bells.clear();
    for (const Component& component : outlook.components) {
      if (!std::isnan(component.centres[step])) bells.emplace_back(outlook, component, step);
    }
    out[step] = bells.empty() ? kUndefined : quantile_of(bells, probability, floor);
    if (step % 1024 == 1023) check_interrupt();
  }
}

}  // namespace armaid

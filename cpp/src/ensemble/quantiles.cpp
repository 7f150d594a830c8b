#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "armaid/numeric/parallel.hpp"
#include "armaid/select/outlook.hpp"
#include "ensemble/student_component.hpp"

namespace armaid {
namespace {

// Newton's method, inside a bracket that is halved whenever a step would leave it.
double quantile_of(const std::vector<StudentComponent>& components, double probability,
                   double floor) {
  constexpr int kMostSteps = 200;
  // No Student quantile lies further out than that for two degrees of freedom.
  const double widest_t = (2 * probability - 1) / std::sqrt(2 * probability * (1 - probability));
  double low = kInfinity, high = -kInfinity, total = 0;
  for (const StudentComponent& component : components) {
    low = std::min(low, component.value_at(std::min(widest_t, 0.0)));
    high = std::max(high, component.value_at(std::max(widest_t, 0.0)));
    total += component.weight;
  }
  const auto excess_at = [&](double y) {
    Distribution sum{.cdf = -probability * total};
    for (const StudentComponent& component : components) {
      const Distribution at = component.distribution_at(y);
      sum.cdf += component.weight * at.cdf;
      sum.density += component.weight * at.density;
    }
    return sum;
  };
  if (low < floor && (high <= floor || excess_at(floor).cdf >= 0)) return floor;
  low = std::max(low, floor);

  constexpr double kRelativeError = 1e-7;  // of the nearer tail
  const double tolerance = kRelativeError * total * std::min(probability, 1 - probability);
  // The heaviest component gives the start, with a t that is pulled in towards a normal one.
  double y = std::clamp(components[0].value_at(std::asinh(widest_t)), low, high);
  for (int steps = 0; steps < kMostSteps && low < high; ++steps) {
    const Distribution excess = excess_at(y);
    if (excess.cdf < 0) {
      low = y;
    } else {
      high = y;
    }
    const double next = y - excess.cdf / excess.density;
    const bool inside = next > low && next < high;
    if (std::fabs(excess.cdf) <= tolerance) return inside ? next : y;
    y = inside ? next : low + (high - low) / 2;
    if (y == low || y == high) break;
  }
  return y;
}

}  // namespace

void quantiles(const Outlook& outlook, double probability, Output out) {
  if (!(probability > 0 && probability < 1))
    throw std::invalid_argument(concat("A quantile at ", probability, " must lie inside (0, 1)."));
  constexpr Index kStepsPerInterruptCheck = 1024;
  const double floor = floor_of(outlook);
  std::vector<StudentComponent> components;
  for (Index step = 0; step < std::ssize(out); ++step) {
    components.clear();
    for (const Component& component : outlook.components) {
      if (!std::isnan(component.centres[step])) components.emplace_back(outlook, component, step);
    }
    out[step] = components.empty() ? kUndefined
                                   : bounded(quantile_of(components, probability, floor), outlook);
    if ((step + 1) % kStepsPerInterruptCheck == 0) check_interrupt();
  }
}

}  // namespace armaid

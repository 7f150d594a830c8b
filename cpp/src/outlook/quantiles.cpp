#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "armaid/numeric/parallel.hpp"
#include "armaid/select/outlook.hpp"
#include "outlook/intermittent_law.hpp"
#include "outlook/student_component.hpp"

namespace armaid {
namespace {

struct RootStep {
  double size;
  double correction;  // the share by which it departs from Newton's, and about that one's error
};

// Newton's, where the correction is too large to trust.
RootStep halley_step(const Distribution& excess) {
  constexpr double kMostCorrection = 0.5;
  const double newton = excess.cdf / excess.density;
  const double correction = newton * excess.slope / (2 * excess.density);
  const bool is_trusted = std::fabs(correction) < kMostCorrection;
  return {.size = is_trusted ? newton / (1 - correction) : newton, .correction = correction};
}

// The components that have a say at one step.
class StudentMixture {
 public:
  explicit StudentMixture(const Outlook& outlook) : floor_(floor_of(outlook)) {
    components_.reserve(outlook.components.size());
    for (const Component& component : outlook.components)
      components_.emplace_back(outlook, component, 0);
    // Those on one scale then share a transform.
    std::ranges::stable_sort(components_, {}, &StudentComponent::power);
  }

  void move_to(Index step) {
    total_ = 0;
    heaviest_ = nullptr;
    for (StudentComponent& component : components_) {
      component.move_to(step);
      if (!component.has_say()) continue;
      total_ += component.weight;
      if (!heaviest_ || component.weight > heaviest_->weight) heaviest_ = &component;
    }
  }

  // Halley's method. If that is slow or strays, it gets a bracket, which is halved whenever a step
  // would leave it.
  double quantile(double probability) const {
    constexpr int kMostFreeSteps = 6, kMostSteps = 200;
    // Of the nearer tail. Where the function is smooth, a last step cubes the error.
    constexpr double kExact = 1e-7, kNear = 2e-3;
    if (!heaviest_) return kUndefined;
    const double tail = total_ * std::min(probability, 1 - probability);
    // No Student quantile lies further out than that for two degrees of freedom.
    const double widest_t = (2 * probability - 1) / std::sqrt(2 * probability * (1 - probability));
    double y = std::max(heaviest_->value_at(std::asinh(widest_t)), floor_);  // nearer a normal one
    double low = floor_, high = kInfinity;
    bool is_bracketed = false;
    for (int steps = 0; steps < kMostSteps; ++steps) {
      const Distribution excess = excess_at(y, probability);
      (excess.cdf < 0 ? low : high) = y;
      const RootStep step = halley_step(excess);
      const double next = y - step.size;
      const bool is_inside = next > low && next < high;
      const double error = std::fabs(excess.cdf) / tail;
      if (is_inside && error < kNear && std::fabs(step.correction) < kNear) return next;
      if (error < kExact) return y;
      if (!is_bracketed && !(is_inside && steps < kMostFreeSteps)) {
        if (low == floor_ && low > -kInfinity && excess_at(low, probability).cdf >= 0) return low;
        narrow(low, high, widest_t);
        is_bracketed = true;
      }
      y = next > low && next < high ? next : low + (high - low) / 2;
      if (y <= low || y >= high) break;
    }
    return y;
  }

 private:
  Distribution excess_at(double y, double probability) const {
    Distribution sum{.cdf = -probability * total_};
    TransformCache value(y);
    for (const StudentComponent& component : components_) {
      if (!component.has_say()) continue;
      const Distribution at = component.distribution_at(value);
      sum.cdf += component.weight * at.cdf;
      sum.density += component.weight * at.density;
      sum.slope += component.weight * at.slope;
    }
    return sum;
  }

  // The quantile lies among those of the components.
  void narrow(double& low, double& high, double widest_t) const {
    double least = kInfinity, most = -kInfinity;
    for (const StudentComponent& component : components_) {
      if (!component.has_say()) continue;
      least = std::min(least, component.value_at(std::min(widest_t, 0.0)));
      most = std::max(most, component.value_at(std::max(widest_t, 0.0)));
    }
    low = std::max(low, least);
    high = std::min(high, most);
  }

  std::vector<StudentComponent> components_;
  const double floor_;
  const StudentComponent* heaviest_ = nullptr;
  double total_ = 0;  // of their weights
};

}  // namespace

void quantiles(const Outlook& outlook, double probability, Output out) {
  constexpr Index kStepsPerInterruptCheck = 1024;
  if (!(probability > 0 && probability < 1))
    throw std::invalid_argument(concat("A quantile at ", probability, " must lie inside (0, 1)."));
  if (out.empty()) return;
  StudentMixture mixture(outlook);
  for (Index step = 0; step < std::ssize(out); ++step) {
    if (is_intermittent(outlook)) {
      out[step] = IntermittentLaw(outlook, step).quantile(probability);
    } else {
      mixture.move_to(step);
      out[step] = bounded(mixture.quantile(probability), outlook);
    }
    if ((step + 1) % kStepsPerInterruptCheck == 0) check_interrupt();
  }
}

}  // namespace armaid

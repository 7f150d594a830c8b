#include "outlook/student_mixture.hpp"

#include <tuple>

#include "simd/scratch.hpp"

namespace armaid {

StudentMixture::StudentMixture(const Outlook& outlook)
    : weights_(outlook.components.size() + kMaxLanes), centres_(weights_), precisions_(weights_) {
  std::vector<const Component*> by_law;
  by_law.reserve(outlook.components.size());
  for (const Component& component : outlook.components) by_law.push_back(&component);
  std::ranges::sort(by_law, {}, [](const Component* each) {
    return std::tuple(each->power, each->of_odds, each->freedom, each);
  });
  components_.reserve(by_law.size());
  for (const Component* component : by_law) components_.emplace_back(outlook, *component, 0);
}

void StudentMixture::move_to(Index step) {
  groups_.clear();
  heaviest_ = nullptr;
  Index count = 0;
  double total = 0;
  for (StudentComponent& component : components_) {
    component.move_to(step);
    if (!component.has_say()) continue;
    if (groups_.empty() || !component.has_form_of(*groups_.back().first)) {
      groups_.push_back({.first = &component,
                         .laws = {.weights = &weights_[count],
                                  .centres = &centres_[count],
                                  .precisions = &precisions_[count],
                                  .count = 0,
                                  .freedom = component.freedom()}});
    }
    ++groups_.back().laws.count;
    weights_[count] = component.weight();
    centres_[count] = component.centre();
    precisions_[count] = 1 / component.scale();
    ++count;
    total += component.weight();
    if (!heaviest_ || component.weight() > heaviest_->weight()) heaviest_ = &component;
  }
  const double per_total = 1 / total;
  for (Index i = 0; i < count; ++i) weights_[i] *= per_total;
}

Distribution StudentMixture::distribution_at(double y) const {
  Distribution sum;
  for (const Group& group : groups_) {
    const Transformed value = group.first->transform_at(y);
    if (value.z == -kInfinity) continue;
    const Distribution of_z = kernels_.weighted_sum(group.laws, value.z);
    sum.cdf += of_z.cdf;
    sum.density += of_z.density * value.slope;
    sum.slope += of_z.slope * value.slope * value.slope + of_z.density * value.curvature;
  }
  return sum;
}

std::pair<double, double> StudentMixture::range_at(double t) const {
  double least = kInfinity, most = -kInfinity;
  for (const StudentComponent& component : components_) {
    if (!component.has_say()) continue;
    const double value = component.value_at(t);
    least = std::min(least, value);
    most = std::max(most, value);
  }
  return {least, most};
}

}  // namespace armaid

// One component of an outlook at one step: a Student distribution on the scale of its transform.
#pragma once

#include <algorithm>
#include <cmath>

#include "armaid/model/design.hpp"
#include "armaid/select/outlook.hpp"
#include "outlook/odds.hpp"

namespace armaid {

// A series without a negative value will have none.
inline double floor_of(const Outlook& outlook) {
  const bool is_implied = outlook.bounds.lower == -kInfinity && outlook.lowest >= 0;
  return is_implied ? 0 : outlook.bounds.lower;
}

inline double bounded(double y, const Outlook& outlook) {
  return std::min(std::max(y, floor_of(outlook)), outlook.bounds.upper);
}

// At one value.
struct Distribution {
  double cdf = 0, density = 0;
  double slope = 0;  // of the density
};

// With u = ν / (ν + t²) and an even ν, P(T < t) = ½ + ½ t √(u / ν) Σ (2j-1)!! / (2j)!! u^j over
// j < ν / 2 (Abramowitz and Stegun 26.7.4).
inline Distribution student(double t, Index freedom) {
  constexpr double kFar = 1e100;                                // its square is still finite
  constexpr double kRatios[] = {0, 1.0 / 2, 3.0 / 4, 5.0 / 6};  // spare the usual divisions
  t = std::clamp(t, -kFar, kFar);
  const double inverse = 1 / (freedom + t * t);
  const double u = freedom * inverse;
  double term = 1, sum = 1;
  for (Index j = 1; 2 * j < freedom; ++j) {
    term *= u * (j < std::ssize(kRatios) ? kRatios[j] : 1 - 0.5 / j);
    sum += term;
  }
  const double root = std::sqrt(inverse);
  const double density = (freedom - 1) * term * u * root / 2;
  return {.cdf = (1 + t * root * sum) / 2,
          .density = density,
          .slope = -density * (freedom + 1) * t * inverse};
}

// A value on the scale of a transform, and the derivatives of the transform there.
struct Transformed {
  double z, slope, curvature = 0;
};

// The root has a quicker way than the general power.
inline Transformed transformed_with_slope(double y, double power) {
  if (power == 0) return {.z = std::log(y), .slope = 1 / y, .curvature = -1 / (y * y)};
  const double raised = power == 0.5 ? std::sqrt(y) : std::pow(y, power);
  const double slope = raised / y;
  const bool would_cancel = std::fabs(power) < 0.5;
  return {.z = would_cancel ? transformed(y, power) : (raised - 1) / power,
          .slope = slope,
          .curvature = (power - 1) * slope / y};
}

// One value, with its last transform kept for the next component on that scale.
class TransformCache {
 public:
  explicit TransformCache(double value) : y(value) {}

  const Transformed& at(double power) {
    if (power != power_) last_ = transformed_with_slope(y, power);
    power_ = power;
    return last_;
  }

  const double y;

 private:
  double power_ = kUndefined;
  Transformed last_{};
};

// Far above the series, the inverse of g goes on along its tangent.
class StudentComponent {
 public:
  StudentComponent(const Outlook& outlook, const Component& component, Index step)
      : weight(component.weight), outlook_(&outlook), component_(&component) {
    if (component.power && !component.of_odds) {
      start_tangent_at(kHeadroom * outlook.highest);
      at_headroom_ = at_tangent_.z;
    }
    move_to(step);
  }

  // A trend may compound until it has grown as much again as the series did, but no error may.
  void move_to(Index step) {
    centre_ = component_->centres[step];
    scale_ = component_->scales[step];
    precision_ = 1 / scale_;
    if (!(centre_ > at_headroom_ || at_tangent_.z > at_headroom_)) return;
    const double highest = outlook_->highest;
    const double growth = std::max(highest / outlook_->lowest, kHeadroom);
    const double centre = untransformed(centre_, component_->power);
    start_tangent_at(std::min(std::max(centre, kHeadroom * highest), growth * highest));
  }

  std::optional<double> power() const { return component_->power; }
  bool has_say() const { return !std::isnan(centre_) && weight > 0; }

  double value_at(double t) const {
    constexpr double kLargest = std::numeric_limits<double>::max() / 4;
    const double z = centre_ + t * scale_;
    if (component_->of_odds) return value_at_log_odds(z, outlook_->bounds);
    const double y = z > at_tangent_.z ? tangent_from_ + (z - at_tangent_.z) / at_tangent_.slope
                                       : untransformed(z, component_->power);
    return std::clamp(y, -kLargest, kLargest);
  }

  Distribution distribution_at(TransformCache& value) const {
    const double y = value.y;
    if (!component_->power) return at_transformed({.z = y, .slope = 1});
    if (component_->of_odds) {
      const SeriesBounds& bounds = outlook_->bounds;
      if (y <= bounds.lower) return {};
      if (y >= bounds.upper) return {.cdf = 1};
      return at_transformed(
          {.z = std::log(odds_of(y, bounds)), .slope = slope_of_log_odds(y, bounds)});
    }
    if (y <= 0) return {};
    if (y <= tangent_from_) return at_transformed(value.at(*component_->power));
    const double z = at_tangent_.z + (y - tangent_from_) * at_tangent_.slope;
    return at_transformed({.z = z, .slope = at_tangent_.slope});
  }

  double weight;

 private:
  static constexpr double kHeadroom = 2;  // times the highest value, which any forecast may reach

  void start_tangent_at(double y) {
    constexpr double kLargest = 1e300;
    tangent_from_ = std::min(y, kLargest);
    at_tangent_ = transformed_with_slope(tangent_from_, *component_->power);
  }

  Distribution at_transformed(const Transformed& value) const {
    if (scale_ == 0) return {.cdf = value.z < centre_ ? 0.0 : 1.0};
    Distribution at = student((value.z - centre_) * precision_, component_->freedom);
    const double t_per_y = value.slope * precision_;
    at.slope = at.slope * t_per_y * t_per_y + at.density * value.curvature * precision_;
    at.density *= t_per_y;
    return at;
  }

  const Outlook* outlook_;
  const Component* component_;
  double centre_, scale_, precision_;
  double tangent_from_ = kInfinity;
  Transformed at_tangent_{.z = kInfinity, .slope = 1};
  double at_headroom_ = kInfinity;  // the least that its z can be
};

}  // namespace armaid

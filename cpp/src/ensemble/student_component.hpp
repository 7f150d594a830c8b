// One component of an outlook at one step: a Student distribution on the scale of its transform.
#pragma once

#include <algorithm>
#include <cmath>

#include "armaid/model/design.hpp"
#include "armaid/select/outlook.hpp"
#include "ensemble/odds.hpp"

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
};

// With u = ν / (ν + t²) and an even ν, P(T < t) = ½ + ½ t √(u / ν) Σ (2j-1)!! / (2j)!! u^j over
// j < ν / 2 (Abramowitz and Stegun 26.7.4).
inline Distribution student(double t, Index freedom) {
  constexpr double kFar = 1e100;  // its square is still finite
  t = std::clamp(t, -kFar, kFar);
  const double inverse = 1 / (freedom + t * t);
  const double u = freedom * inverse;
  double term = 1, sum = 1;
  for (Index j = 1; 2 * j < freedom; ++j) {
    term *= u * (1 - 0.5 / j);
    sum += term;
  }
  const double root = std::sqrt(inverse);
  return {.cdf = (1 + t * root * sum) / 2, .density = (freedom - 1) * term * u * root / 2};
}

// Far above the series, the inverse of g goes on along its tangent.
class StudentComponent {
 public:
  StudentComponent(const Outlook& outlook, const Component& component, Index step)
      : weight(component.weight),
        power_(component.power),
        freedom_(component.freedom),
        centre_(component.centres[step]),
        scale_(component.scales[step]) {
    if (component.of_odds) odds_within_ = outlook.bounds;
    if (!power_ || odds_within_) return;
    // A trend may compound until it has grown as much again as the series did, but no error may.
    constexpr double kHeadroom = 2;  // times the highest value, which any forecast may reach
    constexpr double kLargest = 1e300;
    const double growth = std::max(outlook.highest / outlook.lowest, kHeadroom);
    tangent_from_ = std::clamp(untransformed(centre_, power_), kHeadroom * outlook.highest,
                               growth * outlook.highest);
    tangent_from_ = std::min(tangent_from_, kLargest);
    transformed_there_ = transformed(tangent_from_, power_);
    slope_there_ = slope(tangent_from_);
  }

  double value_at(double t) const {
    constexpr double kLargest = std::numeric_limits<double>::max() / 4;
    const double z = centre_ + t * scale_;
    if (odds_within_) return value_at_log_odds(z, *odds_within_);
    const double y = z > transformed_there_
                         ? tangent_from_ + (z - transformed_there_) / slope_there_
                         : untransformed(z, power_);
    return std::clamp(y, -kLargest, kLargest);
  }

  Distribution distribution_at(double y) const {
    if (odds_within_) {
      if (y <= odds_within_->lower) return {};
      if (y >= odds_within_->upper) return {.cdf = 1};
      return at_transformed(std::log(odds_of(y, *odds_within_)),
                            slope_of_log_odds(y, *odds_within_));
    }
    if (power_ && y <= 0) return {};
    if (y > tangent_from_)
      return at_transformed(transformed_there_ + (y - tangent_from_) * slope_there_, slope_there_);
    return at_transformed(transformed(y, power_), slope(y));
  }

  double weight;

 private:
  Distribution at_transformed(double z, double slope_of_transform) const {
    if (scale_ == 0) return {.cdf = z < centre_ ? 0.0 : 1.0};
    Distribution at = student((z - centre_) / scale_, freedom_);
    at.density *= slope_of_transform / scale_;
    return at;
  }

  double slope(double y) const {
    if (!power_) return 1;
    return *power_ == 0 ? 1 / y : std::pow(y, *power_ - 1);
  }

  std::optional<double> power_;
  std::optional<SeriesBounds> odds_within_;
  Index freedom_;
  double centre_, scale_;
  double tangent_from_ = kInfinity, transformed_there_ = kInfinity, slope_there_ = 1;
};

}  // namespace armaid

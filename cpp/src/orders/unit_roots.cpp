#include "orders/unit_roots.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/polynomial.hpp"

namespace armaid {
namespace {

// a(z) has a root within `modulus` if a(modulus × z) has one within the unit circle.
bool has_root_within(double modulus, Values reflections) {
  std::vector<double> a(reflections.begin(), reflections.end());
  from_reflections(a.data(), std::ssize(a));
  double power = 1;
  for (double& coefficient : a) {
    power *= modulus;
    coefficient *= power;
  }
  to_reflections(a.data(), std::ssize(a), 1.0);
  return !std::ranges::all_of(a, [](double r) { return std::fabs(r) < 1; });
}

// A lone MA(1) has nothing to cancel, and its unit root means a fixed trend or season.
bool has_suspect_root(Values reflections, Index p, Index q, double modulus) {
  if (p == 0 && q == 1) return false;
  return has_root_within(modulus, reflections.first(p)) ||
         has_root_within(modulus, reflections.subspan(p, q));
}

}  // namespace

int near_unit_roots(const Point& point, const Order& order) {
  constexpr double kLeastModulus = 1.01;  // a series of common length cannot tell less from 1
  // A series holds few seasons, so seasonal roots that could cancel must keep that far off for
  // each step of the period. Past a year of months, that would rule out sound models.
  constexpr Index kMostSteps = 12;
  const Index steps = order.P && order.Q ? std::min(order.period, kMostSteps) : 1;
  const Values seasonal_part = Values(point).subspan(order.p + order.q);
  return has_suspect_root(point, order.p, order.q, kLeastModulus) +
         has_suspect_root(seasonal_part, order.P, order.Q, std::pow(kLeastModulus, steps));
}

}  // namespace armaid

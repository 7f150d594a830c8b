// A root by the unit circle is most often one of a nearly cancelling pair, fitted to noise.
#pragma once

#include <algorithm>

#include "estimation/likelihood.hpp"
#include "numeric/polynomial.hpp"

namespace armaid {

inline bool has_root_within(double modulus, Values reflections) {
  std::vector<double> a(reflections.begin(), reflections.end());
  from_reflections(a.data(), std::ssize(a));
  double power = 1;
  for (double& coefficient : a) {
    power *= modulus;
    coefficient *= power;
  }
  to_reflections(a.data(), std::ssize(a), 1.0);
  return !std::all_of(a.begin(), a.end(), [](double r) { return std::fabs(r) < 1; });
}

// A lone MA(1) has nothing to cancel, and its unit root means a fixed trend or season.
inline bool is_flawed(Values reflections, Index p, Index q, double modulus) {
  if (p == 0 && q == 1) return false;
  return has_root_within(modulus, reflections.first(p)) ||
         has_root_within(modulus, reflections.subspan(p, q));
}

// How many parts, regular or seasonal, have such a root.
inline int unit_root_flaws(Values point, const Order& order) {
  constexpr double kLeastModulus = 1.01;
  // A series holds few seasons, so seasonal roots that could cancel must keep further off.
  const Index power = order.P && order.Q ? std::min<Index>(order.period, 12) : 1;
  const double seasonal_modulus = std::pow(kLeastModulus, power);
  return is_flawed(point, order.p, order.q, kLeastModulus) +
         is_flawed(point.subspan(order.p + order.q), order.P, order.Q, seasonal_modulus);
}

}  // namespace armaid

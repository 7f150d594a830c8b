#include "estimation/parameters.hpp"

#include <algorithm>
#include <cmath>

#include "estimation/tuning.hpp"
#include "kalman/information.hpp"
#include "kalman/tuning.hpp"

namespace armaid {

bool is_inside(const Point& point, const Order& order) {
  const auto is_within_bounds = [](double reflection) { return std::fabs(reflection) < 1; };
  return std::ranges::all_of(Values(point).first(order.coefficients()), is_within_bounds);
}

Point within_bounds(Point point) {
  for (double& reflection : Output(point).first(point.size() - 1))
    reflection = std::clamp(reflection, -kReflectionBound, kReflectionBound);
  return point;
}

double ma_clearance(const Point& point, const Order& order) {
  double clearance = 1;
  for (Index i = 0; i < order.coefficients(); ++i) {
    if (is_moving_average(i, order)) clearance = std::min(clearance, 1 - std::fabs(point[i]));
  }
  return clearance;
}

void scale_inverse_roots(double* reflections, Index count, double factor) {
  from_reflections(reflections, count);
  scale_coefficients(reflections, count, factor);
  to_reflections(reflections, count, 1.0);
}

// a(z) has a root within `modulus` if a(modulus × z) has one within the unit circle.
bool has_root_within(double modulus, Values reflections) {
  if (reflections.size() < 2)
    return !reflections.empty() && !(std::fabs(reflections[0] * modulus) < 1);
  std::vector<double> a(reflections.begin(), reflections.end());
  scale_inverse_roots(a.data(), std::ssize(a), modulus);
  return !std::ranges::all_of(a, [](double r) { return std::fabs(r) < 1; });
}

bool has_root_on_circle(const Point& point, const Order& order, Index n) {
  Values rest = point;
  const auto has_one = [&](Index degree, Index steps) {
    const Values polynomial = rest.first(degree);
    rest = rest.subspan(degree);
    return has_root_within(1 + std::min(kMostDistanceFromCircle, kModulusResolution * steps / n),
                           polynomial);
  };
  return has_one(order.p, 1) || has_one(order.q, 1) || has_one(order.P, order.period) ||
         has_one(order.Q, order.period);
}

bool is_sharp(Values point, const Order& order) {
  return stiffness(point.data(), order.p + order.q) < kSharpShare;
}

bool suits_coefficients(const Point& point, const Order& order, Index n) {
  const Values ma = Values(point).subspan(order.p, order.q);
  return is_sharp(point, order) && !has_root_within(1 + kModulusResolution / n, ma);
}

Point with_scaled_ma_roots(Point point, const Order& order, double factor) {
  double* seasonal_ma = point.data() + order.coefficients() - order.Q;
  scale_inverse_roots(point.data() + order.p, order.q, factor);
  scale_inverse_roots(seasonal_ma, order.Q, std::pow(factor, order.period));
  return point;
}

Point reshaped(const Point& point, const Order& from, const Order& to) {
  Point result(to.coefficients() + 1);
  Index read = 0, written = 0;
  for (const auto count : {&Order::p, &Order::q, &Order::P, &Order::Q}) {
    std::copy_n(point.begin() + read, std::min(from.*count, to.*count), result.begin() + written);
    read += from.*count;
    written += to.*count;
  }
  result.back() = point.back();
  return result;
}

Arma model_at(const Point& point, const Order& order) {
  auto next = point.begin();
  const auto take = [&](Index count, double sign) {
    std::vector<double> coefficients(next, next + count);
    next += count;
    from_reflections(coefficients.data(), count);
    for (double& value : coefficients) value *= sign;
    return coefficients;
  };
  return {.ar = take(order.p, 1),
          .ma = take(order.q, -1),
          .seasonal_ar = take(order.P, 1),
          .seasonal_ma = take(order.Q, -1),
          .period = order.period};
}

Arma model_at(const Point& point, const Order& order, std::span<const Coefficient> fixed) {
  std::vector<double> coefficients = coefficients_of(model_at(point, order));
  for (const Coefficient& each : fixed) coefficients[each.place] = each.value;
  return model_with(coefficients, order);
}

std::vector<Index> free_places(const Order& order, std::span<const Coefficient> fixed) {
  std::vector<Index> places;
  for (Index i = 0; i < order.coefficients(); ++i) {
    if (std::ranges::find(fixed, i, &Coefficient::place) == fixed.end()) places.push_back(i);
  }
  return places;
}

Point point_of(const Arma& model) {
  Point point;
  const auto append = [&](std::vector<double> coefficients, double sign) {
    for (double& value : coefficients) value *= sign;
    to_reflections(coefficients.data(), std::ssize(coefficients), 1.0);
    point.insert(point.end(), coefficients.begin(), coefficients.end());
  };
  append(model.ar, 1);
  append(model.ma, -1);
  append(model.seasonal_ar, 1);
  append(model.seasonal_ma, -1);
  point.push_back(0);
  return point;
}

std::vector<double> coefficients_of(const Arma& model) {
  std::vector<double> all;
  for (const auto* part : {&model.ar, &model.ma, &model.seasonal_ar, &model.seasonal_ma})
    all.insert(all.end(), part->begin(), part->end());
  return all;
}

Arma model_with(Values coefficients, const Order& order) {
  const auto ma = coefficients.begin() + order.p;
  const auto seasonal_ar = ma + order.q;
  const auto seasonal_ma = seasonal_ar + order.P;
  return {.ar = {coefficients.begin(), ma},
          .ma = {ma, seasonal_ar},
          .seasonal_ar = {seasonal_ar, seasonal_ma},
          .seasonal_ma = {seasonal_ma, seasonal_ma + order.Q},
          .period = order.period};
}

}  // namespace armaid

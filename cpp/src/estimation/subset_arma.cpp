#include "estimation/subset_arma.hpp"

#include <algorithm>

#include "numeric/polynomial.hpp"

namespace armaid {
namespace {

constexpr double kScale = 8;  // the largest coefficient that the box holds

}  // namespace

SubsetArma::SubsetArma(Objective& whole, const Order& order, std::span<const Index> held)
    : whole_(whole), order_(order) {
  for (Index i = 0; i < order.coefficients(); ++i) {
    if (std::ranges::find(held, i) == held.end()) free_.push_back(i);
  }
}

std::vector<double> SubsetArma::all_coefficients(const Point& point) const {
  std::vector<double> all(order_.coefficients());
  for (Index i = 0; i < std::ssize(free_); ++i) all[free_[i]] = kScale * point[i];
  return all;
}

Arma SubsetArma::model_at(const Point& point) const {
  const std::vector<double> all = all_coefficients(point);
  const auto ma = all.begin() + order_.p, seasonal_ar = ma + order_.q,
             seasonal_ma = seasonal_ar + order_.P;
  return {.ar = {all.begin(), ma},
          .ma = {ma, seasonal_ar},
          .seasonal_ar = {seasonal_ar, seasonal_ma},
          .seasonal_ma = {seasonal_ma, all.end()},
          .period = order_.period};
}

Point SubsetArma::whole_point(const Point& point) const {
  Point whole = all_coefficients(point);
  for (Index i = 0; i < order_.coefficients(); ++i) {
    if (is_moving_average(i, order_)) whole[i] = -whole[i];
  }
  double* part = whole.data();
  for (const Index count : {order_.p, order_.q, order_.P, order_.Q}) {
    to_reflections(part, count, 1.0);
    part += count;
  }
  whole.push_back(0);
  return whole;
}

bool SubsetArma::is_inside(const Point& whole) const {
  return std::ranges::all_of(whole, [](double r) { return std::fabs(r) < 1; });
}

// -barrier × Σ log(1 - r²) over the reflection coefficients.
void SubsetArma::add_barrier(const Point& whole, ValueAndGradient& slope,
                             Matrix<double>* curvature) const {
  for (Index i = 0; i < order_.coefficients(); ++i) {
    const double r = whole[i], room = 1 - r * r;
    slope.deviance -= barrier_ * std::log(room);
    slope.gradient[i] += barrier_ * 2 * r / room;
    if (curvature) (*curvature)[i][i] += barrier_ * 2 * (1 + r * r) / (room * room);
  }
}

void SubsetArma::evaluate(const Order&, const Point& point, ValueAndGradient& out,
                          Matrix<double>* curvature) {
  const Index count = std::ssize(free_), size = order_.coefficients();
  const Point whole = whole_point(point);
  out = {.gradient = std::vector<double>(count, kUndefined)};
  if (curvature) curvature->reset(count, count);
  if (!is_inside(whole)) return;

  Matrix<double> whole_curvature;
  whole_.evaluate(order_, whole, out, curvature ? &whole_curvature : nullptr);
  add_barrier(whole, out, curvature ? &whole_curvature : nullptr);

  constexpr double kStep = 1e-9;
  Matrix<double> jacobian(count, size);
  std::vector<double> gradient(count);
  for (Index i = 0; i < count; ++i) {
    Point up = point, down = point;
    up[i] += kStep;
    down[i] -= kStep;
    const Point high = whole_point(up), low = whole_point(down);
    for (Index a = 0; a < size; ++a) {
      jacobian[i][a] = (high[a] - low[a]) / (2 * kStep);
      gradient[i] += jacobian[i][a] * out.gradient[a];
    }
  }
  out.gradient = std::move(gradient);
  for (Index i = 0; curvature && i < count; ++i) {
    for (Index a = 0; a < size; ++a) {
      double along = 0;
      for (Index b = 0; b < size; ++b)
        along += whole_curvature[std::max(a, b)][std::min(a, b)] * jacobian[i][b];
      for (Index j = 0; j <= i; ++j) (*curvature)[i][j] += along * jacobian[j][a];
    }
  }
}

// A fading barrier lets the climb slide along the edge of the region, where it would else stick.
Optimum SubsetArma::minimise(const Point& start) {
  const std::vector<double> all = coefficients_of(armaid::model_at(start, order_));
  Optimum optimum;
  for (const Index i : free_) optimum.point.push_back(all[i] / kScale);
  optimum.point.push_back(0);
  while (!is_inside(whole_point(optimum.point))) {
    for (double& value : optimum.point) value *= 0.8;
  }
  Optimiser optimiser(*this);
  for (const double barrier : {1.0, 3e-2, 1e-3, 3e-5}) {
    barrier_ = barrier;
    optimum = optimiser.minimise(free_order(), std::move(optimum.point));
  }
  barrier_ = 0;
  evaluate(free_order(), optimum.point, optimum.value);
  return optimum;
}

}  // namespace armaid

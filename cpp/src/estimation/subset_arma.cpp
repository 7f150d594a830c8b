#include "estimation/subset_arma.hpp"

#include <algorithm>
#include <cmath>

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
  const auto ma = all.begin() + order_.p;
  const auto seasonal_ar = ma + order_.q;
  const auto seasonal_ma = seasonal_ar + order_.P;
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
void SubsetArma::add_barrier(const Point& whole, ValueAndGradient& at,
                             Matrix<double>* hessian) const {
  for (Index i = 0; i < order_.coefficients(); ++i) {
    const double r = whole[i];
    const double room = 1 - r * r;
    at.deviance -= barrier_ * std::log(room);
    at.gradient[i] += barrier_ * 2 * r / room;
    if (hessian) (*hessian)[i][i] += barrier_ * 2 * (1 + r * r) / (room * room);
  }
}

void SubsetArma::evaluate(const Order&, const Point& point, ValueAndGradient& out,
                          Matrix<double>* hessian) {
  const Index count = std::ssize(free_), size = order_.coefficients();
  const Point whole = whole_point(point);
  out = {.gradient = std::vector<double>(count, kUndefined)};
  if (hessian) hessian->reset(count, count);
  if (!is_inside(whole)) return;

  Matrix<double> whole_hessian;
  whole_.evaluate(order_, whole, out, hessian ? &whole_hessian : nullptr);
  add_barrier(whole, out, hessian ? &whole_hessian : nullptr);

  // The chain rule, with the Jacobian by central differences.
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
  for (Index i = 0; hessian && i < count; ++i) {
    for (Index a = 0; a < size; ++a) {
      double along = 0;
      for (Index b = 0; b < size; ++b)
        along += whole_hessian[std::max(a, b)][std::min(a, b)] * jacobian[i][b];
      for (Index j = 0; j <= i; ++j) (*hessian)[i][j] += along * jacobian[j][a];
    }
  }
}

// A fading barrier lets the optimiser slide along the edge of the region, where it would else
// stick.
Optimum SubsetArma::minimise(const Point& start) {
  constexpr double kBarriers[] = {1.0, 3e-2, 1e-3, 3e-5};
  constexpr double kShrinkage = 0.8;  // of a start that its zeros have put outside the region
  const std::vector<double> all = coefficients_of(armaid::model_at(start, order_));
  Optimum optimum;
  for (const Index i : free_) optimum.point.push_back(all[i] / kScale);
  optimum.point.push_back(0);
  while (!is_inside(whole_point(optimum.point))) {
    for (double& value : optimum.point) value *= kShrinkage;
  }
  Optimiser optimiser(*this);
  for (const double barrier : kBarriers) {
    barrier_ = barrier;
    optimum = optimiser.minimise(free_order(), std::move(optimum.point));
  }
  barrier_ = 0;
  evaluate(free_order(), optimum.point, optimum.value);
  return optimum;
}

}  // namespace armaid

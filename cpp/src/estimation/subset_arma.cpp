#include "estimation/subset_arma.hpp"

#include <algorithm>
#include <cmath>

namespace armaid {
namespace {

// Beside the barrier, its minimum is the centre of the region.
class FlatObjective final : public Objective {
 public:
  void evaluate(const Order& order, const Point&, ValueAndGradient& out,
                Matrix<double>* hessian) override {
    const Index size = order.coefficients();
    out = {.deviance = 0, .variance = 1, .terms = 1, .gradient = std::vector<double>(size)};
    if (hessian) hessian->reset(size, size);
  }
};

double box_scale(const Order& order, std::span<const Coefficient> fixed,
                 std::span<const Point> starts) {
  constexpr double kLeastScale = 8, kRoom = 2;
  double largest = 0;
  for (const Coefficient& each : fixed) largest = std::max(largest, std::fabs(each.value));
  for (const Point& start : starts) {
    for (const double value : coefficients_of(model_at(start, order)))
      largest = std::max(largest, std::fabs(value));
  }
  return std::max(kLeastScale, kRoom * largest);
}

}  // namespace

SubsetArma::SubsetArma(Objective& whole, const Order& order, std::span<const Coefficient> fixed,
                       std::span<const Point> starts)
    : whole_(whole),
      order_(order),
      fixed_(fixed.begin(), fixed.end()),
      scale_(box_scale(order, fixed, starts)) {
  for (Index i = 0; i < order.coefficients(); ++i) {
    if (std::ranges::find(fixed, i, &Coefficient::place) == fixed.end()) free_.push_back(i);
  }
}

std::vector<double> SubsetArma::all_coefficients(const Point& point) const {
  std::vector<double> all(order_.coefficients());
  for (const Coefficient& each : fixed_) all[each.place] = each.value;
  for (Index i = 0; i < std::ssize(free_); ++i) all[free_[i]] = scale_ * point[i];
  return all;
}

Arma SubsetArma::model_at(const Point& point) const {
  return model_with(all_coefficients(point), order_);
}

Point SubsetArma::whole_point(const Point& point) const { return point_of(model_at(point)); }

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
  if (!is_inside(whole, order_)) return;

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

// White noise is inside. From there the fixed values grow to their size, and after each stride the
// free ones move back to the centre of what room is left.
std::optional<Point> SubsetArma::point_inside() const {
  constexpr double kLeastStride = 1e-7, kCentring = 1e-3;
  constexpr int kMostStrides = 200;
  FlatObjective flat;
  SubsetArma partial(flat, order_, fixed_);
  partial.scale_ = scale_;
  partial.barrier_ = 1;
  Point point(free_.size() + 1);
  double reached = 0, stride = 1;
  for (int count = 0; count < kMostStrides && stride > kLeastStride; ++count) {
    const double share = std::min(reached + stride, 1.0);
    for (std::size_t i = 0; i < fixed_.size(); ++i)
      partial.fixed_[i].value = share * fixed_[i].value;
    if (!is_inside(partial.whole_point(point), order_)) {
      stride = (share - reached) / 2;
      continue;
    }
    if (share == 1) return point;
    point = Optimiser(partial).minimise(free_order(), point, {.tolerance = kCentring}).point;
    reached = share;
    stride *= 2;
  }
  return {};
}

// A fading barrier lets the optimiser slide along the edge of the region, where it would else
// stick.
Optimum SubsetArma::minimise(const Point& start, double tolerance) {
  constexpr double kBarriers[] = {1.0, 3e-2, 1e-3, 3e-5};
  constexpr double kShrinkage =
      0.8;  // of a start that the fixed values have put outside the region
  const std::optional<Point> inside = point_inside();
  if (!inside) return {};
  const std::vector<double> all = coefficients_of(armaid::model_at(start, order_));
  Optimum optimum{.point = *inside, .value = {}};
  for (double share = 1;; share *= kShrinkage) {
    for (Index i = 0; i < std::ssize(free_); ++i)
      optimum.point[i] = std::lerp((*inside)[i], all[free_[i]] / scale_, share);
    if (is_inside(whole_point(optimum.point), order_)) break;
  }
  Optimiser optimiser(*this);
  for (const double barrier : kBarriers) {
    barrier_ = barrier;
    optimum = optimiser.minimise(free_order(), std::move(optimum.point), {.tolerance = tolerance});
  }
  barrier_ = 0;
  evaluate(free_order(), optimum.point, optimum.value);
  return optimum;
}

bool allows_a_model(const Order& order, std::span<const Coefficient> fixed) {
  FlatObjective flat;
  return SubsetArma(flat, order, fixed).point_inside().has_value();
}

}  // namespace armaid

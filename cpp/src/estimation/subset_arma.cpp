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

constexpr double kLeastScale = 8;

double largest_size(Values coefficients) {
  double largest = 0;
  for (const double value : coefficients) largest = std::max(largest, std::fabs(value));
  return largest;
}

std::vector<double> with_scaled_roots(std::vector<double> coefficients, const Order& order,
                                      double factor) {
  auto next = coefficients.begin();
  for (const Index degree : {order.p, order.q, order.P, order.Q}) {
    for (Index lag = 1; lag <= degree; ++lag) *next++ *= std::pow(factor, lag);
  }
  return coefficients;
}

// Every inverse root lies near 1, or else near -1. The coefficients are then all but their largest.
Point roots_at_one_end(const Order& order, double sign) {
  constexpr double kReflection = 0.9;
  Point point;
  for (const Index degree : {order.p, order.q, order.P, order.Q}) {
    for (Index lag = 1; lag <= degree; ++lag)
      point.push_back(lag % 2 ? sign * kReflection : -kReflection);
  }
  point.push_back(0);
  return point;
}

}  // namespace

SubsetArma::SubsetArma(Objective& whole, const Order& order, std::span<const Coefficient> fixed,
                       std::span<const Point> starts)
    : SubsetArma(whole, order, fixed, kLeastScale) {
  constexpr double kRoom = 2;
  inside_ = model_inside(order, fixed, starts);
  if (inside_) scale_ = std::max(scale_, kRoom * largest_size(*inside_));
  for (const Point& start : starts)
    scale_ =
        std::max(scale_, kRoom * largest_size(coefficients_of(armaid::model_at(start, order))));
}

SubsetArma::SubsetArma(Objective& whole, const Order& order, std::span<const Coefficient> fixed,
                       double scale)
    : whole_(whole), order_(order), fixed_(fixed.begin(), fixed.end()), scale_(scale) {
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

Point SubsetArma::free_point(Values coefficients) const {
  Point point;
  for (const Index place : free_) point.push_back(coefficients[place] / scale_);
  point.push_back(0);
  return point;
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

// Shrinking a model's inverse roots by a share multiplies each coefficient by that share to the
// power of its lag. So the origin and the fixed values shrink until they make a model together.
// They then grow back in strides, and after each the free coefficients move to the centre of what
// room is left.
std::optional<std::vector<double>> SubsetArma::model_near(std::vector<double> origin,
                                                          const Order& order,
                                                          std::span<const Coefficient> fixed) {
  constexpr double kShrinkage = 0.98, kLeastStride = 1e-7, kCentring = 1e-3, kRoom = 16;
  constexpr int kMostTrials = 400;
  for (const Coefficient& each : fixed) origin[each.place] = each.value;
  const auto holds = [&](Values all) { return is_inside(point_of(model_with(all, order)), order); };
  int trials = 0;
  double reached = 1;
  for (; !holds(with_scaled_roots(origin, order, reached)); reached *= kShrinkage) {
    if (++trials == kMostTrials) return {};
  }
  std::vector<double> all = with_scaled_roots(origin, order, reached);

  FlatObjective flat;
  for (double stride = 1 - reached; reached < 1; stride *= 2) {
    std::vector<Coefficient> shrunk(fixed.begin(), fixed.end());
    for (Coefficient& each : shrunk) each.value = all[each.place];
    SubsetArma partial(flat, order, shrunk, kLeastScale + kRoom * largest_size(all));
    partial.barrier_ = 1;
    const Optimum centred = Optimiser(partial).minimise(
        partial.free_order(), partial.free_point(all), {.tolerance = kCentring});
    const std::vector<double> centre = partial.all_coefficients(centred.point);
    for (stride = std::min(stride, 1 - reached);; stride /= 2) {
      if (++trials >= kMostTrials || stride < kLeastStride) return {};
      all = with_scaled_roots(centre, order, 1 + stride / reached);
      if (holds(all)) break;
    }
    reached = stride == 1 - reached ? 1 : reached + stride;
  }
  for (const Coefficient& each : fixed) all[each.place] = each.value;  // but for rounding they are
  return all;
}

std::optional<std::vector<double>> SubsetArma::model_inside(const Order& order,
                                                            std::span<const Coefficient> fixed,
                                                            std::span<const Point> starts) {
  const auto is_zero = [](const Coefficient& each) { return each.value == 0; };
  if (std::ranges::all_of(fixed, is_zero)) return std::vector<double>(order.coefficients());
  std::vector<Point> origins(starts.begin(), starts.end());
  origins.emplace_back(order.coefficients() + 1);
  for (const double sign : {1.0, -1.0}) origins.push_back(roots_at_one_end(order, sign));
  for (const Point& origin : origins) {
    if (auto found = model_near(coefficients_of(armaid::model_at(origin, order)), order, fixed))
      return found;
  }
  return {};
}

// The free coefficients that best make up for a change of the others to their fixed values, by
// Gauss and Newton's Hessian. With sharp roots, the likelihood is high only along that narrow
// ridge.
Point SubsetArma::projected(const Point& start) {
  const std::vector<double> all = coefficients_of(armaid::model_at(start, order_));
  Point point = free_point(all);
  SubsetArma unconstrained(whole_, order_, {}, scale_);
  ValueAndGradient at;
  Matrix<double> hessian;
  unconstrained.evaluate(unconstrained.free_order(), unconstrained.free_point(all), at, &hessian);
  const auto entry = [&](Index i, Index j) { return hessian[std::max(i, j)][std::min(i, j)]; };

  const Index count = std::ssize(free_);
  Matrix<double> among_free(count, count);
  std::vector<double> move(count);
  for (Index i = 0; i < count; ++i) {
    for (Index j = 0; j <= i; ++j) among_free[i][j] = entry(free_[i], free_[j]);
    for (const Coefficient& each : fixed_)
      move[i] -= entry(free_[i], each.place) * (each.value - all[each.place]) / scale_;
  }
  if (factor_symmetric(among_free) < count) return point;
  solve_symmetric(among_free, move.data());
  Point moved = point;
  for (Index i = 0; i < count; ++i) moved[i] += move[i];
  const bool is_in_box = largest_size(moved) < 1;
  return is_in_box && is_inside(whole_point(moved), order_) ? moved : point;
}

// A fading barrier lets the optimiser slide along the edge of the region, where it would else
// stick.
Optimum SubsetArma::minimise(const Point& start, double tolerance) {
  constexpr double kBarriers[] = {1.0, 3e-2, 1e-3, 3e-5};
  constexpr double kShrinkage =
      0.8;  // of a start that the fixed values have put outside the region
  constexpr double kLeastShare = 1e-9;
  if (!inside_) return {};
  const Point inside = free_point(*inside_);
  const Point wanted = projected(start);
  Optimum optimum{.point = wanted, .value = {}};
  for (double share = kShrinkage; !is_inside(whole_point(optimum.point), order_);
       share *= kShrinkage) {
    if (share < kLeastShare) share = 0;
    for (std::size_t i = 0; i < free_.size(); ++i)
      optimum.point[i] = std::lerp(inside[i], wanted[i], share);
    if (share == 0) break;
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

}  // namespace armaid

// Quasi-Newton steps inside the box of reflection coefficients. The curvature starts as Gauss and
// Newton's and is corrected by BFGS updates, which matter on the ridges of overfitted models.
#include "estimation/optimiser.hpp"

#include <algorithm>
#include <numeric>

namespace armaid {
namespace {

constexpr double kBound = 1 - 1e-7, kCancellingBound = 1 - 1e-4;
constexpr double kReach = 0.85;  // of the way to the bound, in one step
constexpr int kMostRetreats = 12;
// A climb is abandoned if this many times the promised fall would still not be enough.
constexpr double kOptimism = 4;

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// How far a coefficient may move in the direction of `sign`.
double room(const Order& order, const Point& point, Index i, double sign) {
  // A fixed season draws seasonal AR and MA roots into a corner, on a ridge that ends in noise.
  const bool cancellable = order.Q && i >= order.p + order.q && !is_moving_average(i, order);
  return std::max((cancellable ? kCancellingBound : kBound) - (sign < 0 ? -point[i] : point[i]),
                  1e-12);
}

// Towards an MA root on the unit circle the deviance falls in a line, well past any parabola.
double fall_to_bounds(const Order& order, const Optimum& optimum) {
  double fall = 0;
  for (Index i = 0; i < order.coefficients(); ++i) {
    const double slope = optimum.value.gradient[i],
                 distance = room(order, optimum.point, i, -slope);
    if (is_moving_average(i, order) && distance < 0.07) fall += std::fabs(slope) * distance;
  }
  return fall;
}

}  // namespace

// Returns the fall in deviance that the step promises. Dividing the gradient by the room it has
// (Coleman and Li's scaling) damps long steps, and converges fast on a peak at the bound.
double Optimiser::propose(const Order& order, const Optimum& optimum) {
  const auto& gradient = optimum.value.gradient;
  system_ = curvature_;
  step_ = gradient;
  for (Index i = 0; i < order.coefficients(); ++i)
    system_[i][i] += std::fabs(gradient[i]) / room(order, optimum.point, i, -gradient[i]);
  if (factor_symmetric(system_) < system_.rows()) return kUndefined;
  solve_symmetric(system_, step_.data());
  const double predicted_decrease = dot(gradient, step_) / 2;
  double share = 1;
  for (Index i = 0; i < order.coefficients(); ++i) {
    // One that the gradient holds against its bound is clipped; any other shortens the whole step.
    const double most = kReach * room(order, optimum.point, i, -step_[i]);
    if (most < 0.01 && step_[i] * gradient[i] < 0) step_[i] = std::clamp(step_[i], -most, most);
    share = std::min(share, most / std::fabs(step_[i]));
  }
  for (double& value : step_) value *= -share;
  return predicted_decrease;
}

bool Optimiser::search_line(const Order& order, const Optimum& optimum) {
  for (int retreat = 0; retreat < kMostRetreats; ++retreat) {
    trial_.point = optimum.point;
    for (std::size_t i = 0; i < step_.size(); ++i) trial_.point[i] += step_[i];
    objective_.evaluate(order, trial_.point, trial_.value);
    const double expected = dot(optimum.value.gradient, step_),
                 change = trial_.value.deviance - optimum.value.deviance;
    if (change < 1e-4 * expected) return true;
    if (-expected < 1e-8) break;
    const double share = std::clamp(expected / (2 * (expected - change)), 0.1, 0.5);
    for (double& value : step_) value *= share;
  }
  return false;
}

// The BFGS update, with Powell's damping to keep it positive definite.
void Optimiser::learn_curvature(const Optimum& optimum) {
  const Index size = curvature_.rows();
  curved_.assign(size, 0);
  for (Index i = 0; i < size; ++i) {
    for (Index j = 0; j < size; ++j)
      curved_[i] += curvature_[std::max(i, j)][std::min(i, j)] * step_[j];
  }
  const double believed = dot(step_, curved_),
               seen = dot(step_, trial_.value.gradient) - dot(step_, optimum.value.gradient);
  const double trust = seen >= 0.2 * believed ? 1 : 0.8 * believed / (believed - seen);
  const double per_blend = 1 / (trust * seen + (1 - trust) * believed), per_belief = 1 / believed;
  for (Index i = 0; i < size; ++i) {
    step_[i] =
        trust * (trial_.value.gradient[i] - optimum.value.gradient[i]) + (1 - trust) * curved_[i];
    for (Index j = 0; j <= i; ++j)
      curvature_[i][j] += step_[i] * step_[j] * per_blend - curved_[i] * curved_[j] * per_belief;
  }
}

Optimum Optimiser::minimise(const Order& order, Point start, const StoppingRule& rule) {
  Optimum optimum{std::move(start), {}};
  double clearance = 1;  // where the curvature was measured
  const auto measure_curvature = [&] {
    clearance = ma_clearance(optimum.point, order);
    objective_.evaluate(order, optimum.point, optimum.value, &curvature_);
    for (Index i = 0; i < curvature_.rows(); ++i)
      curvature_[i][i] += 1e-6 * curvature_[i][i] + (i < order.coefficients() ? 1 : 1e-9);
  };
  measure_curvature();
  if (!std::isfinite(optimum.value.deviance)) return optimum;
  // The finite differences of a long series cannot resolve less.
  const double tolerance = std::max(rule.tolerance, 1e-11 * optimum.value.terms);
  bool fresh = true;
  for (int steps = 0; steps < rule.most_steps; ++steps) {
    const double predicted_decrease = propose(order, optimum);
    if (predicted_decrease < tolerance) {
      optimum.termination = Termination::converged;
      return optimum;
    }
    if (optimum.value.deviance - kOptimism * predicted_decrease - fall_to_bounds(order, optimum) >
        rule.abandon_above) {
      optimum.termination = Termination::abandoned;
      return optimum;
    }
    if (!std::isnan(predicted_decrease) && search_line(order, optimum)) {
      learn_curvature(optimum);
      std::swap(optimum.point, trial_.point);
      std::swap(optimum.value, trial_.value);
      fresh = ma_clearance(optimum.point, order) < std::min(clearance / 5, 1e-3);
      if (fresh) measure_curvature();
    } else if (fresh) {
      optimum.termination =
          predicted_decrease < 0.01 ? Termination::converged : Termination::not_converged;
      return optimum;
    } else {
      measure_curvature();
      fresh = true;
    }
    if (steps % 16 == 15) check_interrupt();
  }
  optimum.termination = Termination::not_converged;
  return optimum;
}

}  // namespace armaid

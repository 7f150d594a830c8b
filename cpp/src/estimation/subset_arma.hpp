// A model with some coefficients held at zero.
//
// Zeros are no plane among reflection coefficients, so here the optimiser moves the free
// coefficients themselves. It sees them as a pure autoregression, scaled to fit inside its box.
#pragma once

#include "estimation/optimiser.hpp"

namespace armaid {

class SubsetArma final : public Objective {
 public:
  // `order` has no constant. `held` is as in FitOptions.
  SubsetArma(Objective& whole, const Order& order, std::span<const Index> held);

  // Shorter than for a whole order, since the coefficients are scaled down.
  static constexpr double kHessianStep = 2e-5;

  // What to pass to `evaluate`.
  Order free_order() const { return {.p = std::ssize(free_)}; }

  // Infinite where the model is not stationary and invertible.
  void evaluate(const Order& free_order, const Point& point, ValueAndGradient& out,
                Matrix<double>* hessian = nullptr) override;

  // From a point of the whole order.
  Optimum minimise(const Point& start);

  Arma model_at(const Point& point) const;

 private:
  std::vector<double> all_coefficients(const Point& point) const;
  Point whole_point(const Point& point) const;
  bool is_inside(const Point& whole) const;
  void add_barrier(const Point& whole, ValueAndGradient& at, Matrix<double>* hessian) const;

  Objective& whole_;
  Order order_;
  std::vector<Index> free_;
  double barrier_ = 0;
};

}  // namespace armaid

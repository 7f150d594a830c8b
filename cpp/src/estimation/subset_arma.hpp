// A model with some coefficients fixed.
//
// Fixed values are no plane among reflection coefficients, so here the optimiser moves the free
// coefficients themselves. It sees them as a pure autoregression, scaled to fit inside its box.
#pragma once

#include "estimation/optimiser.hpp"

namespace armaid {

class SubsetArma final : public Objective {
 public:
  // `order` has no constant. The box is made wide enough for the `starts`, of the whole order.
  SubsetArma(Objective& whole, const Order& order, std::span<const Coefficient> fixed,
             std::span<const Point> starts);

  // Shorter than for a whole order, since the coefficients are scaled down.
  double hessian_step() const { return 1.6e-4 / scale_; }

  // What to pass to `evaluate`.
  Order free_order() const { return {.p = std::ssize(free_)}; }

  // Infinite where the model is not stationary and invertible.
  void evaluate(const Order& free_order, const Point& point, ValueAndGradient& out,
                Matrix<double>* hessian = nullptr) override;

  // From a point of the whole order. It fails if the fixed values allow no model.
  Optimum minimise(const Point& start, double tolerance);

  Arma model_at(const Point& point) const;

  // All the coefficients of a stationary and invertible model that has the fixed ones. Such models
  // form several regions, so it looks near each of the `starts`, and then further afield.
  static std::optional<std::vector<double>> model_inside(const Order& order,
                                                         std::span<const Coefficient> fixed,
                                                         std::span<const Point> starts);

 private:
  SubsetArma(Objective& whole, const Order& order, std::span<const Coefficient> fixed,
             double scale);

  static std::optional<std::vector<double>> model_near(std::vector<double> origin,
                                                       const Order& order,
                                                       std::span<const Coefficient> fixed);
  std::vector<double> all_coefficients(const Point& point) const;
  Point projected(const Point& start);
  Point free_point(Values coefficients) const;
  Point whole_point(const Point& point) const;
  void add_barrier(const Point& whole, ValueAndGradient& at, Matrix<double>* hessian) const;

  Objective& whole_;
  Order order_;
  std::vector<Coefficient> fixed_;
  std::vector<Index> free_;
  std::optional<std::vector<double>> inside_;
  double scale_;  // the largest coefficient that the box holds
  double barrier_ = 0;
};

}  // namespace armaid

// Coordinates that move a model's coefficients themselves, in units of their standard errors.
//
// They serve where reflection coefficients do not. Fixed coefficients are no plane among those,
// and the likelihood of a sharp model is high only in a narrow valley, which is curved among them.
// Here the valley is straight, and Fisher's information at the centre makes it round.
#pragma once

#include "estimation/optimiser.hpp"

namespace armaid {

// The optimiser sees the coordinates as those of a pure autoregression, scaled to fit its box.
class CoefficientSpace final : public ExactObjective {
 public:
  // The centre is a model of the whole order that has the fixed coefficients. A `barrier` adds that
  // multiple of -Σ log(1 - r²), over the reflection coefficients, to the deviance.
  CoefficientSpace(ExactObjective& whole, const Order& order, const Optimum& centre,
                   std::span<const Coefficient> fixed = {}, double barrier = 0);

  Index size() const override { return whole_.size(); }
  double work() const override { return whole_.work(); }

  // These are what to pass to the objective.
  Order free_order() const { return {.p = directions_.rows()}; }
  Point centre() const { return Point(directions_.rows() + 1); }

  // The steps for second derivatives at the centre, one for each coordinate.
  std::vector<double> hessian_steps() const;

  // The coefficients and then the mean.
  std::vector<double> parameters_at(Values point) const;
  Point whole_point(Values point) const;

  // The deviance is infinite where the model is not stationary and invertible.
  void evaluate(const Order& free_order, const Point& point, ValueAndGradient& out,
                Matrix<double>* hessian = nullptr) override;
  ValueAndGradient deviances(const Order& free_order, Values points, Output out,
                             bool nearby) override;

 private:
  // The step along a coordinate that is this many standard errors, or less by the region's edge.
  double step_along(Index coordinate, const Point& from, double errors) const;
  bool has_deviance(const Point& whole) const;
  void write_hessian(Values steps, Matrix<double>& hessian) const;

  ExactObjective& whole_;
  const Order order_;
  const double barrier_;
  const double scale_;  // the standard errors in a unit of a coordinate
  std::vector<double> origin_;
  Matrix<double> directions_;         // a row for each coordinate
  std::vector<double> whole_points_;  // of the last evaluation
};

// The information of n values on the coefficients, with a ridge. Both triangles are written.
Matrix<DoubleDouble> information_on(const Arma& model, Index n);

// Minimises in such coordinates, which are laid afresh as the model moves. The start and the result
// are points of the whole order, and the result's deviance includes the barrier.
Optimum minimise_coefficients(ExactObjective& whole, const Order& order, Point start,
                              const StoppingRule& rule, std::span<const Coefficient> fixed = {},
                              double barrier = 0);

}  // namespace armaid

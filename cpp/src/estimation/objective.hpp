// What the optimiser minimises.
#pragma once

#include "estimation/parameters.hpp"
#include "linear_algebra/dense.hpp"

namespace armaid {

// The deviance is -2 log L with σ² concentrated out, less a constant.
struct ValueAndGradient {
  double deviance = kInfinity;
  double variance = 0;  // the estimate of σ²
  Index terms = 0;
  std::vector<double> gradient;
};

inline ValueAndGradient perfect_fit(Index terms) {
  return {.deviance = -kInfinity, .variance = 0, .terms = terms, .gradient = {}};
}

class Objective {
 public:
  // With the lower triangle of Gauss and Newton's second derivatives, if asked.
  virtual void evaluate(const Order& order, const Point& point, ValueAndGradient& out,
                        Matrix<double>* hessian = nullptr) = 0;
  // It may leave the gradient out.
  virtual void evaluate_deviance(const Order& order, const Point& point, ValueAndGradient& out) {
    evaluate(order, point, out);
  }
  // What all evaluations so far have cost, in updates of one gain of a filter. 0 if not counted.
  virtual double work() const { return 0; }

 protected:
  ~Objective() = default;
};

// The exact deviance of a series, which is quicker to find at several points together.
class ExactObjective : public Objective {
 public:
  // About how many terms the deviance has.
  virtual Index size() const = 0;

  // The points are laid end to end. The differences between `nearby` ones are smooth.
  // Returns the value at the first, without a gradient.
  virtual ValueAndGradient deviances(const Order& order, Values points, Output out,
                                     bool nearby) = 0;

 protected:
  ~ExactObjective() = default;
};

}  // namespace armaid

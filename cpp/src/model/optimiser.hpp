// Climbing to a peak of the likelihood.
#pragma once

#include "model/likelihood.hpp"

namespace armaid {

enum class Outcome { converged, abandoned, exhausted, failed };

struct Goal {
  double tolerance = 1e-7;      // of the deviance
  double hopeless = kInfinity;  // stop once the deviance is not going to fall below this
};

struct Peak {
  Point point;
  Slope slope;
  Outcome outcome = Outcome::failed;
};

// Keeps its working memory from one climb to the next.
class Optimiser {
 public:
  explicit Optimiser(Likelihood& likelihood) : likelihood_(likelihood) {}

  Peak climb(const Order& order, Point start, const Goal& goal = {});

  // With standard errors from the observed information.
  Fit fit_at(const Order& order, const Peak& peak);

 private:
  double propose(const Order& order, const Peak& peak);
  bool search_line(const Order& order, const Peak& peak);
  void learn_curvature(const Peak& peak);

  Likelihood& likelihood_;
  Matrix<double> curvature_, system_;
  std::vector<double> step_, curved_;
  Peak trial_;
};

// The fit of a series whose differences are all the same, or all zero.
Fit exact_fit(const Likelihood& likelihood, const Order& order);

}  // namespace armaid

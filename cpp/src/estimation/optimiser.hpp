// Climbing to a peak of the likelihood.
#pragma once

#include "estimation/likelihood.hpp"

namespace armaid {

enum class Termination { converged, abandoned, not_converged, failed };

struct StoppingRule {
  double tolerance = 1e-7;           // of the deviance
  double abandon_above = kInfinity;  // stop once the deviance is not going to fall below this
  int most_steps = 200;
};

struct Optimum {
  Point point;
  ValueAndGradient value;
  Termination termination = Termination::failed;
};

// Keeps its working memory from one climb to the next.
class Optimiser {
 public:
  explicit Optimiser(Objective& objective) : objective_(objective) {}

  Optimum minimise(const Order& order, Point start, const StoppingRule& rule = {});

 private:
  double propose(const Order& order, const Optimum& optimum);
  bool search_line(const Order& order, const Optimum& optimum);
  void learn_curvature(const Optimum& optimum);

  Objective& objective_;
  Matrix<double> curvature_, system_;
  std::vector<double> step_, curved_;
  Optimum trial_;
};

}  // namespace armaid

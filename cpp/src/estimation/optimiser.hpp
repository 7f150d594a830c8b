// Climbing to a peak of the likelihood.
#pragma once

#include "estimation/likelihood.hpp"

namespace armaid {

enum class Outcome { converged, abandoned, exhausted, failed };

struct Goal {
  double tolerance = 1e-7;      // of the deviance
  double hopeless = kInfinity;  // stop once the deviance is not going to fall below this
  int most_steps = 200;
};

struct Peak {
  Point point;
  Slope slope;
  Outcome outcome = Outcome::failed;
};

// Keeps its working memory from one climb to the next.
class Optimiser {
 public:
  explicit Optimiser(Objective& objective) : objective_(objective) {}

  Peak climb(const Order& order, Point start, const Goal& goal = {});

 private:
  double propose(const Order& order, const Peak& peak);
  bool search_line(const Order& order, const Peak& peak);
  void learn_curvature(const Peak& peak);

  Objective& objective_;
  Matrix<double> curvature_, system_;
  std::vector<double> step_, curved_;
  Peak trial_;
};

}  // namespace armaid

// One pass of the filter that predicts, for one model or for several with the same differences.
#pragma once

#include "armaid/model/fit.hpp"
#include "kalman/likelihood_kernel.hpp"

namespace armaid {

// Drops the leading gaps, but keeps those at the end, which are time that has passed.
// Rejects the series unless more than `unpredicted` positions are left.
Series from_first_value(const Series& x, Index unpredicted);

// This asks for one-step predictions from position `first` on, which may run past the values.
struct Prediction {
  const Arma* model;  // of the differences
  Values values;
  Index first;
  Output predictions, variances;  // the variances are in units of σ²
  JointErrors joint{};            // only for a lone model
  Index lead = 1;  // likewise; with more, each of the values is predicted from so many steps before
};

// Runs each model in a vector lane. All must have as many values, with gaps in the same places, and
// must run equally far past them.
void predict(std::span<const Prediction> wanted, const Differencing& by, Method method);

}  // namespace armaid

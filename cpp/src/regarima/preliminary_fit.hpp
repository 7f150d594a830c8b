// The rough fits on the way to a whole model.
#pragma once

#include "armaid/select/identify.hpp"
#include "estimation/regression_likelihood.hpp"

namespace armaid {

// A fit whose ARMA coefficients have no standard errors yet, with the point to go on from.
struct PreliminaryFit {
  Fit fit{};
  Point point{0};

  bool is_exact() const { return fit.loglik == kInfinity; }
  bool has_failed() const { return !(fit.loglik > -kInfinity); }
};

// The design without the term that holds this column.
Design without_column(Design design, Index column);

// Whether the caller's regressors can be told apart under these differences and this constant.
bool has_independent_regressors(const Response& y, const Order& shape);

// Tolerances of the deviance for `refit`.
inline constexpr double kRoughly = 0.05, kBetaAlone = kInfinity;

// Climbs from `point`. Columns that add nothing are left out, but a regressor is an error.
PreliminaryFit refit(const Response& y, Design design, const Order& order, Point point,
                     double tolerance = kRoughly);

// Ordinary least squares on the levels.
PreliminaryFit first_draft(const Response& y, Design design, const IdentifyOptions& options);

// The order that screens best for the errors of `effects`, fitted together with its design.
// Without a climb, the best scout is taken as it is.
PreliminaryFit pilot(const Response& y, const Fit& effects, const Differencing& by,
                     const IdentifyOptions& options, double tolerance = kRoughly);

// The tests' choice for the errors of `effects`, less any difference that wipes out a regressor.
Differencing tested_differencing(const Response& y, const Fit& effects,
                                 const IdentifyOptions& options, Evidence& evidence);

}  // namespace armaid

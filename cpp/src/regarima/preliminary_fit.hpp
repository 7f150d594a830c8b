// The rough fits on the way to a whole model.
#pragma once

#include "estimation/parameters.hpp"
#include "model/response.hpp"
#include "regarima/tuning.hpp"

namespace armaid {

// A fit whose ARMA coefficients have no standard errors yet, with the point to go on from.
struct PreliminaryFit {
  Fit fit{};
  Point point{0};

  bool is_exact() const { return fit.loglik == kInfinity; }
  bool has_failed() const { return !(fit.loglik > -kInfinity); }
  bool has_residuals() const { return !is_exact() && !has_failed(); }
};

// For a fit that only judges effects. In a long series a unit of deviance moves no t value.
inline double tolerance_for_effects(const Response& y) {
  return y.values.size < kLongSample ? kRoughTolerance : 1;
}

// Estimates β and the ARMA coefficients together, starting from `point`. Columns that add nothing
// are left out, but one of the caller's regressors is an error.
PreliminaryFit refit(const Response& y, Design design, const Order& order, Point point,
                     double tolerance = kRoughTolerance);

// Least squares on the levels, which is ordinary unless a long series wanders. `constant` is the
// caller's wish.
PreliminaryFit least_squares_fit(const Response& y, Design design, std::optional<bool> constant);

// k regressors can empty the errors' spectrum wherever a model has a trough, and an order that is
// chosen on those errors deepens it. That gains about k² / n of deviance from nothing. Where this
// could pay for a coefficient, orders must be ranked on errors whose β no such model has shaped.
bool has_many_regressors(const Response& y);

// The design of `effects`, with errors that follow a short autoregression after the differences.
Fit fit_under_autoregression(const Response& y, const Fit& effects, const Differencing& by);

// Whether the caller's regressors can be told apart under the differences and the constant of an
// order.
bool has_independent_regressors(const Response& y, const Order& order);

}  // namespace armaid

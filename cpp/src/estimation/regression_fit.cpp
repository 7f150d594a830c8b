#include "estimation/regression_fit.hpp"

#include <algorithm>
#include <cmath>

#include "estimation/standard_errors.hpp"
#include "estimation/subset_arma.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

struct Propagated {
  Vector variances;
  Matrix<double> covariance{};  // empty where the variances are NaN
};

// The variance that each of `quantities(point)` takes from that of the ARMA coefficients. They are
// read after the objective is evaluated at the point. NaN if the Hessian is not positive definite.
template <class Quantities>
Propagated propagated_variances(Objective& objective, const Order& order, const Optimum& optimum,
                                double longest_step, Quantities quantities) {
  const Index size = order.coefficients();
  const Index count = std::ssize(quantities(optimum.point));
  Matrix<double> hessian(size, size), jacobian(count, size);
  ValueAndGradient above, below;
  for (Index i = 0; i < size; ++i) {
    const double step = hessian_step(order, optimum, i, longest_step);
    const auto visit = [&](double offset, ValueAndGradient& at) {
      Point point = optimum.point;
      point[i] += offset;
      objective.evaluate(order, point, at);
      return quantities(point);
    };
    const Vector high = visit(step, above);
    const Vector low = visit(-step, below);
    for (Index j = 0; j < size; ++j) {
      const double rise = above.gradient[j] - below.gradient[j];
      // Of -log L, which is half the deviance. An entry off the diagonal is the mean of two.
      hessian[std::max(i, j)][std::min(i, j)] += rise / ((i == j ? 4 : 8) * step);
    }
    for (Index j = 0; j < count; ++j) jacobian[j][i] = (high[j] - low[j]) / (2 * step);
  }
  if (factor_symmetric(hessian) < size) return {.variances = Vector(count, kUndefined)};
  Vector variances(count);
  for (Index j = 0; j < count; ++j) variances[j] = delta_variance(hessian, jacobian[j]);
  return {.variances = variances, .covariance = delta_covariance(hessian, jacobian)};
}

// Puts the errors of the ARMA coefficients in front, and widens those of the mean and of β. Where
// the variances are NaN, these keep the errors that they have given the coefficients.
void add_variances(const Vector& variances, Fit& fit) {
  const Index size = fit.order.coefficients();
  auto next = variances.begin() + size;
  for (Vector* errors : {&fit.errors, &fit.beta_errors}) {
    for (double& error : *errors) {
      const double more = *next++;
      if (std::isfinite(more)) error = std::hypot(error, std::sqrt(more));
    }
  }
  fit.errors.insert(fit.errors.begin(), size, 0.0);
  for (Index i = 0; i < size; ++i) fit.errors[i] = std::sqrt(variances[i]);
}

// Likewise, where `given_arma` is the covariance of the mean and of β given the coefficients.
void write_covariance(const Propagated& propagated, const Matrix<double>& given_arma, Fit& fit) {
  const Index size = std::ssize(propagated.variances), first = fit.order.coefficients();
  const bool is_defined = propagated.covariance.rows() == size;
  fit.covariance = is_defined ? propagated.covariance.cells() : Vector(size * size, kUndefined);
  for (Index i = first; i < size; ++i) {
    for (Index j = first; j < size; ++j) {
      double& cell = fit.covariance[i * size + j];
      cell = given_arma[i - first][j - first] + (is_defined ? cell : 0);
    }
  }
}

void clear_errors_of(std::span<const Coefficient> fixed, Fit& fit) {
  const Index size = std::ssize(fit.errors) + std::ssize(fit.beta);
  for (const Coefficient& each : fixed) {
    fit.errors[each.place] = 0;
    for (Index i = 0; i < size; ++i)
      fit.covariance[each.place * size + i] = fit.covariance[i * size + each.place] = 0;
  }
}

}  // namespace

void reject_unbounded_likelihood(const Series& x) {
  x.reject(
      "has no finite likelihood at this order: it follows the model exactly or is far from "
      "stationary; difference it, or lower the order.");
}

Fit fit_regression(const Response& y, RegressionLikelihood& regression, const Order& order,
                   std::span<const Point> starts, const RegressionFitting& how) {
  Order arma = order;
  arma.constant = false;
  SubsetArma subset(regression, arma, how.fixed, starts);
  const bool whole = how.fixed.empty();
  Optimum best;
  for (const Point& start : starts) {
    Optimum optimum = whole ? regression.minimise(arma, start, how.tolerance)
                            : subset.minimise(start, how.tolerance);
    if (optimum.is_better_than(best)) best = std::move(optimum);
  }
  if (best.termination == Termination::failed) reject_unbounded_likelihood(y.values);

  const auto model_of = [&](const Point& point) {
    return whole ? model_at(point, arma) : subset.model_at(point);
  };
  const auto quantities = [&](const Point& point) {
    Vector all = coefficients_of(model_of(point));
    for (const double value : regression.coefficients()) all.push_back(value);
    return all;
  };
  regression.solve(model_of(best.point));
  Fit fit = regression.fit_at(order, model_of(best.point), best.value);
  fit.converged = best.termination == Termination::converged;
  if (!how.wants_errors) return fit;

  const Matrix<double> given_arma = regression.covariance(best.value);
  Objective& objective = whole ? static_cast<Objective&>(regression) : subset;
  const Order moved = whole ? arma : subset.free_order();
  const double step = whole ? kLongestHessianStep : subset.hessian_step();
  const Propagated propagated = propagated_variances(objective, moved, best, step, quantities);
  add_variances(propagated.variances, fit);
  write_covariance(propagated, given_arma, fit);
  clear_errors_of(how.fixed, fit);
  return fit;
}

std::optional<Fit> fit_from(const Fit& near, const Series& x, Regressors regressors, int threads,
                            const StoppingRule& rule) {
  if (!std::isfinite(near.loglik)) return {};
  const Order& order = near.order;
  const Response y(x, near.design.power, regressors);
  Point start = point_of(near.model);
  if (near.design.columns()) {
    RegressionLikelihood regression(y, near.design, order, Method::ml, threads);
    if (regression.redundant_column() || regression.is_exact()) return {};
    return fit_regression(y, regression, order, {&start, 1}, {.tolerance = rule.tolerance});
  }
  Likelihood likelihood(y.values, order.differencing(), Method::ml, threads);
  if (likelihood.series().is_constant()) return {};
  start.back() =
      likelihood.series().start_mean(false) + near.model.mean / likelihood.series().units();
  const Optimum optimum = Optimiser(likelihood).minimise(order, std::move(start), rule);
  if (optimum.termination == Termination::failed) return {};
  Fit fit = fit_with_errors(likelihood, order, optimum);
  fit.design.power = y.power;
  return fit;
}

Fit exact_fit(const Response& y, const RegressionLikelihood& regression, const Order& order) {
  const Index terms = survey(y.values).observed - order.differencing().lost();
  return regression.fit_at(order, model_at({0}, order), perfect_fit(terms));
}

}  // namespace armaid

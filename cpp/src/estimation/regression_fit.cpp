#include "estimation/regression_fit.hpp"

#include <algorithm>

#include "estimation/standard_errors.hpp"
#include "estimation/subset_arma.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

// The variance that each of `quantities(point)` takes from the doubt about the point: the diagonal
// of J H⁻¹ J'. They are read after the slope at the point. NaN if there is no clear peak.
template <class Quantities>
Vector passed_on_variances(Objective& objective, const Order& order, const Optimum& optimum,
                           double longest_step, Quantities quantities) {
  const Index size = order.coefficients(), count = std::ssize(quantities(optimum.point));
  Matrix<double> hessian(size, size), jacobian(count, size);
  ValueAndGradient above, below;
  for (Index i = 0; i < size; ++i) {
    // The likelihood is smooth across an MA bound, but not across an AR one.
    const double widest = is_moving_average(i, order) ? std::max(ma_clearance(optimum.point, order),
                                                                 1.0 / optimum.value.terms)
                                                      : 1 - std::fabs(optimum.point[i]);
    const double step = std::min(longest_step, widest / 50);
    const auto visit = [&](double offset, ValueAndGradient& slope) {
      Point point = optimum.point;
      point[i] += offset;
      objective.evaluate(order, point, slope);
      return quantities(point);
    };
    const Vector high = visit(step, above);
    const Vector low = visit(-step, below);
    for (Index j = 0; j < size; ++j) {
      const double rise = above.gradient[j] - below.gradient[j];
      hessian[std::max(i, j)][std::min(i, j)] += rise / ((i == j ? 4 : 8) * step);
    }
    for (Index j = 0; j < count; ++j) jacobian[j][i] = (high[j] - low[j]) / (2 * step);
  }
  if (factor_symmetric(hessian) < size) return Vector(count, kUndefined);
  Vector variances(count);
  for (Index j = 0; j < count; ++j) {
    solve_lower(hessian, size, jacobian[j]);
    for (Index i = 0; i < size; ++i)
      variances[j] += jacobian[j][i] * jacobian[j][i] / hessian[i][i];
  }
  return variances;
}

// Puts the errors of the ARMA coefficients in front, and widens those of the mean and of β. Where
// the peak is not clear, these keep the errors that they have given the coefficients.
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
  for (const Index i : fit.held) fit.errors[i] = 0;
}

}  // namespace

void reject_unbounded_likelihood(const Series& x) {
  x.reject(
      "has no finite likelihood at this order: it follows the model exactly or is far from "
      "stationary; difference it, or lower the order.");
}

Fit fit_regression(const Response& y, RegressionLikelihood& regression, const Order& order,
                   std::span<const Point> starts, std::span<const Index> held, double tolerance) {
  Order arma = order;
  arma.constant = false;
  SubsetArma chosen(regression, arma, held);
  const bool whole = held.empty();
  Optimum best;
  for (const Point& start : starts) {
    Optimum optimum = whole ? regression.minimise(arma, start, tolerance) : chosen.minimise(start);
    if (optimum.value.deviance < best.value.deviance - 1e-6) best = std::move(optimum);
  }
  if (best.termination == Termination::failed) reject_unbounded_likelihood(y.values);

  const auto model_of = [&](const Point& point) {
    return whole ? model_at(point, arma) : chosen.model_at(point);
  };
  const auto quantities = [&](const Point& point) {
    Vector all = coefficients_of(model_of(point));
    for (const double value : regression.coefficients()) all.push_back(value);
    return all;
  };
  regression.solve(model_of(best.point));
  Fit fit = regression.fit_at(order, model_of(best.point), best.value);
  fit.converged = best.termination == Termination::converged;
  fit.held.assign(held.begin(), held.end());
  add_variances(whole ? passed_on_variances(regression, arma, best, 2e-4, quantities)
                      : passed_on_variances(chosen, chosen.free_order(), best, 2e-5, quantities),
                fit);
  return fit;
}

std::optional<Fit> fit_from(const Fit& near, const Series& x, Regressors regressors, int threads,
                            double tolerance) {
  if (!std::isfinite(near.loglik)) return {};
  const Order& order = near.order;
  const Response y(x, near.design.power, regressors);
  Point start = point_of(near.model);
  if (near.design.columns()) {
    RegressionLikelihood regression(y, near.design, order, Method::ml, threads);
    if (regression.redundant_column() || regression.is_exact()) return {};
    return fit_regression(y, regression, order, {&start, 1}, {}, tolerance);
  }
  Likelihood likelihood(y.values, order.differencing(), Method::ml, threads);
  if (likelihood.is_constant()) return {};
  start.back() = likelihood.start_mean(false) + near.model.mean / likelihood.units();
  const Optimum optimum =
      Optimiser(likelihood).minimise(order, std::move(start), {.tolerance = tolerance});
  if (optimum.termination == Termination::failed) return {};
  Fit fit = fit_at(likelihood, order, optimum);
  fit.design.power = y.power;
  return fit;
}

Fit exact_fit(const Response& y, const RegressionLikelihood& regression, const Order& order) {
  const Index terms = survey(y.values).observed - order.differencing().lost();
  const ValueAndGradient perfect{
      .deviance = -kInfinity, .variance = 0, .terms = terms, .gradient = {}};
  return regression.fit_at(order, model_at({0}, order), perfect);
}

}  // namespace armaid

#include "model/estimates.hpp"

#include <algorithm>

namespace armaid {
namespace {

std::vector<double> coefficients_at(const Point& point, const Order& order) {
  const Arma model = model_at(point, order);
  std::vector<double> all;
  for (const auto* part : {&model.ar, &model.ma, &model.seasonal_ar, &model.seasonal_ma})
    all.insert(all.end(), part->begin(), part->end());
  all.push_back(point.back());
  return all;
}

}  // namespace

Fit fit_at(Likelihood& likelihood, const Order& order, const Peak& peak) {
  Fit fit = likelihood.fit_at(order, peak.point, peak.slope);
  fit.converged = peak.outcome == Outcome::converged;
  const Index size = order.parameters();
  Matrix<double> hessian(size, size), jacobian(size, size);
  Slope above, below;
  for (Index i = 0; i < size; ++i) {
    // The likelihood is smooth across an MA bound, but not across an AR one.
    const double widest = is_moving_average(i, order)
                              ? std::max(ma_clearance(peak.point, order), 1.0 / peak.slope.terms)
                              : 1 - std::fabs(peak.point[i]);
    const double step = i == order.coefficients() ? 1e-3 : std::min(2e-4, widest / 50);
    Point up = peak.point, down = peak.point;
    up[i] += step;
    down[i] -= step;
    likelihood.slope(order, up, above);
    likelihood.slope(order, down, below);
    const auto high = coefficients_at(up, order), low = coefficients_at(down, order);
    for (Index j = 0; j < size; ++j) {
      hessian[std::max(i, j)][std::min(i, j)] +=
          (above.gradient[j] - below.gradient[j]) / ((i == j ? 4 : 8) * step);
      jacobian[j][i] = (high[j] - low[j]) / (2 * step);
    }
  }
  fit.errors.assign(size, kUndefined);
  if (factor_symmetric(hessian) < size) return fit;
  for (Index j = 0; j < size; ++j) {
    solve_lower(hessian, size, jacobian[j]);
    double variance = 0;
    for (Index i = 0; i < size; ++i) variance += jacobian[j][i] * jacobian[j][i] / hessian[i][i];
    fit.errors[j] = std::sqrt(variance) * (j == order.coefficients() ? likelihood.units() : 1);
  }
  return fit;
}

Fit exact_fit(const Likelihood& likelihood, const Order& order) {
  Fit fit = likelihood.fit_at(order, {0}, {-kInfinity, 0, likelihood.size(), {}});
  fit.errors.assign(order.constant, 0);
  return fit;
}

}  // namespace armaid

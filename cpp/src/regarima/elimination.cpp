#include "regarima/elimination.hpp"

#include <cmath>

#include "linear_algebra/blas.hpp"

namespace armaid {

double wald(const Fit& fit, Index first, Index count) {
  double sum = 0;
  for (Index j = first; j < first + count; ++j)
    sum += std::pow(fit.beta[j] / fit.beta_errors[j], 2);
  return sum * (fit.n - fit.parameters()) / fit.n;
}

Elimination::Elimination(const RegressionLikelihood& regression, Fit fit)
    : fit_(std::move(fit)), covariance_(regression.covariance({.variance = 1, .gradient = {}})) {}

void Elimination::hold_at_zero(Index column) {
  const Index size = covariance_.rows(), first = fit_.order.constant, held = first + column;
  const std::vector<double> with_held(covariance_[held], covariance_[held] + size);
  const double beta = fit_.beta[column];
  const double growth = 1 + wald(fit_, column, 1) / fit_.n;
  for (Index j = 0; j < size; ++j) {
    const Output row(covariance_[j], size);
    const double slope = with_held[j] / with_held[held], before = row[j];
    subtract(row, slope, with_held);
    if (j < first) {
      fit_.model.mean -= slope * beta;
    } else {
      fit_.beta[j - first] -= slope * beta;
      fit_.beta_errors[j - first] *= std::sqrt(growth * row[j] / before);
    }
  }
  fit_.model.sigma2 *= growth;
  fit_.beta[column] = kUndefined;
}

}  // namespace armaid

#include <numbers>

#include "vector/requirements.hpp"
#include "vector/two_stage.hpp"
#include "vector/unit_roots.hpp"
#include "vector/varma_fitting.hpp"
#include "vector/vector_burg.hpp"

namespace armaid {
namespace {

// A fit of the standardised series.
struct StandardisedFit {
  VarmaTerms terms;
  Matrix<double> shocks;     // the Cholesky factor of Σ
  Matrix<double> variances;  // of the terms in the series' own units, before those are rescaled
  Index n;
};

// The regressors of the standardised series are this matrix times those that keep their means.
Matrix<double> centring_of(const CrossCorrelations& correlations, Index p, Index q) {
  const Index k = correlations.k;
  Matrix<double> centring = identity_matrix(1 + k * (p + q));
  for (Index i = 0; i < k * p; ++i)
    centring[1 + i][0] = -correlations.mean[i % k].hi / correlations.deviation[i % k];
  return centring;
}

// Takes terms that apply to z / deviation to those that apply to z.
VarmaTerms in_own_units(VarmaTerms terms, Values deviation) {
  const Index k = terms.k();
  for (Index i = 0; i < k; ++i) {
    terms.values[i][0] *= deviation[i];
    for (Index j = 1; j < terms.values.columns(); ++j)
      terms.values[i][j] *= deviation[i] / deviation[(j - 1) % k];
  }
  return terms;
}

void require_representable(const CrossCorrelations& correlations) {
  for (Index j = 0; j < correlations.k; ++j) {
    if (correlations.deviation[j] > 1e-130 && correlations.deviation[j] < 1e130) continue;
    throw SeriesError(concat(series_named(correlations.names, {j}), " of z"),
                      "has a variance too near the limits of a double; rescale it.");
  }
}

// The lags of the series whiten the companion matrix, whose norm is then about 1.
bool has_stationary_ar(const VarmaTerms& terms, const LagDesign& design) {
  const Index size = terms.k() * terms.p;
  const MatrixView lags = part_of(design.regression().factor, 1, 1, size, size);
  return is_stable(
      matrix_product(inverse_of_lower(lags), matrix_product(companion_matrix(terms.ar()), lags)));
}

VarmaFit finished(const StandardisedFit& found, const CrossCorrelations& correlations,
                  const LagDesign& design) {
  const Index k = correlations.k, p = found.terms.p, q = found.terms.q;
  const Values deviation = correlations.deviation;
  const double n = static_cast<double>(found.n);
  const double each = static_cast<double>(found.terms.values.columns());

  VarmaTerms terms{.p = p,
                   .q = q,
                   .values = matrix_product(found.terms.values, centring_of(correlations, p, q))};
  VarmaTerms errors{.p = p, .q = q, .values = found.variances};
  Matrix<double> shocks = found.shocks;
  for (Index i = 0; i < k; ++i) {
    terms.values[i][0] += correlations.mean[i].hi / deviation[i];
    for (Index j = 0; j < errors.values.columns(); ++j)
      errors.values[i][j] = std::sqrt(errors.values[i][j] * n / (n - each));
    for (Index j = 0; j < k; ++j) shocks[i][j] *= deviation[i];
  }

  VarmaFit fit;
  fit.model = varma_of(in_own_units(terms, deviation));
  fit.model.sigma = matrix_product(shocks, transposed(shocks)).cells();
  fit.errors = varma_of(in_own_units(errors, deviation));
  fit.n = found.n;
  const double series = static_cast<double>(k), parameters = series * (each + (series + 1) / 2);
  fit.loglik = -n / 2 * (log_determinant(shocks) + series * (1 + std::log(2 * std::numbers::pi)));
  fit.aic = -2 * fit.loglik + 2 * parameters;
  fit.bic = -2 * fit.loglik + std::log(n) * parameters;
  for (Index i = std::ssize(correlations.tail) - k * p; i < std::ssize(correlations.tail); ++i)
    fit.last_values.push_back(correlations.mean[i % k].hi +
                              deviation[i % k] * correlations.tail[i]);
  fit.correlations = correlations;
  fit.notes = unit_root_notes(design, correlations.names);
  if (!has_stationary_ar(found.terms, design))
    fit.notes.push_back("The AR part is not stationary, so the model has no mean or spectrum.");
  return fit;
}

// The covariance of the terms is Σ ⊗ (X'X)⁻¹.
Matrix<double> regression_variances(const LagRegression& regression, MatrixView shocks,
                                    MatrixView centring) {
  const Index count = regression.regressors();
  const Matrix<double> root =
      matrix_product(inverse_of_lower(regression.regressor_factor(count)), centring);
  Matrix<double> variances(regression.k, count);
  for (Index j = 0; j < count; ++j) {
    const double factor = frobenius_product(column_range(root, j, 1), column_range(root, j, 1));
    for (Index i = 0; i < regression.k; ++i)
      variances[i][j] =
          factor * frobenius_product(row_range(shocks, i, 1), row_range(shocks, i, 1));
  }
  return variances;
}

VarmaFit fit_autoregression(const VectorSource& source, Index p, VarmaMethod method) {
  const CrossCorrelations correlations = regression_correlations(source, p, concat("p=", p));
  require_ends(correlations);
  require_representable(correlations);
  const LagDesign design = regular_design(correlations, source, p);
  const LagRegression& regression = design.regression();
  const Index k = design.k(), count = regression.regressors();

  VarmaTerms terms{.p = p, .q = 0, .values = Matrix<double>(k, count)};
  if (method == VarmaMethod::burg) {
    copy_to(column_range(terms.values, 1, k * p), nuttall_strand(design));
  } else {
    terms.values = regression.coefficients(count);
  }
  Matrix<double> residuals = matrix_from(regression.targets());
  add_product(residuals, terms.values, row_range(regression.factor, 0, count), -1);
  const Matrix<double> shocks =
      matrix_from(triangular_factor(residuals), 1 / std::sqrt(static_cast<double>(regression.n)));
  const Matrix<double> variances =
      regression_variances(regression, shocks, centring_of(correlations, p, 0));
  VarmaFit fit =
      finished({.terms = terms, .shocks = shocks, .variances = variances, .n = regression.n},
               correlations, design);
  fit.var_order = p;
  return fit;
}

// With the information L L', each row of L⁻¹ is an independent error of the coordinates.
Matrix<double> information_variances(const VarmaLikelihood& likelihood, MatrixView centring) {
  VarmaCoordinates coordinates = likelihood.coordinates();
  Matrix<double> information = likelihood.information(coordinates, likelihood.n());
  const Index k = coordinates.shocks.rows(), each = centring.rows;
  Matrix<double> variances(k, each);
  if (cholesky(information) < information.rows()) return matrix_from(variances, kUndefined);
  const Matrix<double> inverse = inverse_of_lower(information);
  coordinates.regressors = matrix_product(coordinates.regressors, centring);
  for (Index row = 0; row < inverse.rows(); ++row) {
    const Matrix<double> error = coordinates.change(MatrixView(inverse[row], k, each, each));
    for (Index i = 0; i < k * each; ++i) variances[0][i] += error[0][i] * error[0][i];
  }
  return variances;
}

VarmaEstimate best_estimate(VarmaLikelihood& likelihood, const LagDesign& design, Index p, Index q,
                            const VarmaTerms* rival) {
  VarmaEstimate best = descend_varma(likelihood, TwoStageFits(design, p, q).terms(p));
  const auto try_start = [&](const VarmaTerms& start) {
    VarmaEstimate other = descend_varma(likelihood, start);
    if (!(other.deviance >= best.deviance)) best = std::move(other);
  };
  const Index k = design.k();
  VarmaTerms autoregression{.p = p, .q = q, .values = Matrix<double>(k, 1 + k * (p + q))};
  copy_to(autoregression.values, design.regression().coefficients(1 + k * p));
  if (!best.converged || likelihood.deviance(autoregression) < best.deviance)
    try_start(autoregression);
  if (rival && likelihood.deviance(*rival) < best.deviance) try_start(*rival);
  likelihood.deviance(best.terms);
  return best;
}

}  // namespace

VarmaLikelihood likelihood_from(const Matrix<double>& u, const LagDesign& design, Index first,
                                Index p, Index q, int threads) {
  const LagRegression& regression = design.regression();
  const Matrix<double> lag_factor = matrix_from(regression.regressor_factor(1 + design.k() * p),
                                                1 / std::sqrt(static_cast<double>(regression.n)));
  return {row_range(u, first - p, u.rows() - first + p), p, q, lag_factor, threads};
}

VarmaFit fit_with_ma(const VectorSource& source, Index p, Index q, const VarmaTerms* rival) {
  if (!source.series) {
    throw std::invalid_argument(
        "An MA part cannot be fitted to correlations; pass the series themselves, or take q = 0.");
  }
  const Index k = source.series->k;
  const std::string request = concat("The order (", p, ", ", q, ")");
  if (k <= kMostVectorSeries && k * k * (p + q) > kMostVarmaCoefficients) {
    throw std::invalid_argument(concat(request, " has ", k * k * (p + q), " coefficients for ", k,
                                       " series, past the limit of ", kMostVarmaCoefficients,
                                       " with an MA part; take q = 0, or pass fewer series."));
  }
  const Index lags = std::max(two_stage_lags(source, p, q), std::max<Index>(p, 1) + q);
  const CrossCorrelations correlations = regression_correlations(source, lags, request);
  require_ends(correlations);
  require_representable(correlations);
  const LagDesign design = regular_design(correlations, source, lags);
  const Matrix<double> u = standardised_rows(*source.series, correlations, 0, correlations.n);
  VarmaLikelihood likelihood = likelihood_from(u, design, p, p, q, source.threads);
  const VarmaEstimate estimate = best_estimate(likelihood, design, p, q, rival);

  VarmaFit fit =
      finished({.terms = estimate.terms,
                .shocks = likelihood.coordinates().shocks,
                .variances = information_variances(likelihood, centring_of(correlations, p, q)),
                .n = likelihood.n()},
               correlations, design);
  for (Index t = fit.n - q; t < fit.n; ++t) {
    for (Index j = 0; j < k; ++j)
      fit.last_residuals.push_back(correlations.deviation[j] * likelihood.residuals()(t, j));
  }
  fit.var_order = design.regression().best_order(2, 1);
  fit.converged = estimate.converged;
  if (!is_stable(companion_matrix(estimate.terms.ma(), -1 / kNearUnitMaRoot))) {
    fit.notes.push_back(
        "The MA part has a root on or next to the unit circle, where a conditional fit is poor; a "
        "series may have been differenced too often, or the order may be too large.");
  }
  if (!fit.converged) {
    fit.notes.push_back(
        "The fit did not converge, so its estimates and errors are rough; try a smaller order.");
  }
  return fit;
}

VarmaFit fit_varma(const VectorSource& source, Index p, Index q, VarmaMethod method) {
  require_orders(p, q);
  if (q == 0) return fit_autoregression(source, p, method);
  if (method == VarmaMethod::burg)
    throw std::invalid_argument("Burg's method fits no MA part; take q = 0, or least squares.");
  return fit_with_ma(source, p, q, nullptr);
}

void forecast_varma_fit(const VarmaFit& fit, Output means, Output errors) {
  varma_forecast(fit.model, fit.last_values, fit.last_residuals, means, errors);
  const Index each = 1 + fit.model.k() * (fit.model.p() + fit.model.q());
  const double widening = std::sqrt(static_cast<double>(fit.n) / static_cast<double>(fit.n - each));
  for (double& error : errors) error *= widening;
}

}  // namespace armaid

// Conditional fits of vector ARMA models, their tests, and the choice of an order.
#pragma once

#include "armaid/vector/model.hpp"

namespace armaid {

inline constexpr Index kMostVarmaCoefficients = 1024;  // k² (p + q), in a model with an MA part

// Least squares minimises |Σ|. Burg's method, as Nuttall and Strand extended it, fits only
// autoregressions, and they are always stationary.
enum class VarmaMethod { least_squares, burg };

struct VarmaFit {
  Varma model;   // sigma has the divisor n
  Varma errors;  // the standard errors of all but sigma; NaN if the information is singular
  Index n = 0;   // residuals, which are p fewer than the rows
  double loglik = kUndefined, aic = kUndefined, bic = kUndefined;
  bool converged = true;
  std::vector<double> last_values, last_residuals;  // for forecasts
  // The order of the autoregression in which to test causality. With an MA part AIC chooses it.
  Index var_order = 0;
  CrossCorrelations correlations;  // of the series, to that order at least
  std::vector<std::string> notes;
};

VarmaFit fit_varma(const VectorSource& source, Index p, Index q,
                   VarmaMethod method = VarmaMethod::least_squares);

// As varma_forecast, but with a covariance whose divisor allows for the estimated coefficients.
void forecast_varma_fit(const VarmaFit& fit, Output means, Output errors);

struct VectorTest {
  double statistic, pvalue;
  Index freedom;
  Index denominator_freedom = 0;  // of an F test
  Index n = 0;
};

// Hosking's (1980) n² Σ tr(C(h)' C(0)⁻¹ C(h) C(0)⁻¹) / (n - h) over all the lags of the residuals'
// correlations. `fitted` is p + q. The test is NaN if the residuals are collinear.
VectorTest portmanteau(const CrossCorrelations& residuals, Index fitted);

// The test that, in the least-squares VAR(p), the lags of the series `causes` have no coefficient
// in the equations of `effects`. It is Wald's statistic, or that over its degrees of freedom as F.
enum class GrangerKind { f, wald };
VectorTest granger_test(const VectorSource& source, Index p, std::span<const Index> causes,
                        std::span<const Index> effects, GrangerKind kind = GrangerKind::f);

struct VarmaIdentification {
  VarmaFit fit;
  // The orders that were fitted, the best first. A score is its BIC less that of the best, all on
  // the same rows.
  std::vector<Suggestion> candidates;
  std::vector<std::string> notes;
};

VarmaIdentification identify_varma(const VectorSource& source, Index max_p, Index max_q);

}  // namespace armaid

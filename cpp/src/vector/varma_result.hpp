// From a fit of the standardised series to one in their own units.
#pragma once

#include "armaid/vector/fit.hpp"
#include "vector/lag_design.hpp"
#include "vector/varma_terms.hpp"

namespace armaid {

struct StandardisedFit {
  VarmaTerms terms;
  Matrix<double> shocks;     // the Cholesky factor of Σ
  Matrix<double> variances;  // of the terms times `centring_of`, for that Σ
  Index n;
};

// The source's correlations for a fit on these lags. Throws if they do not allow one.
CrossCorrelations correlations_for_fit(const VectorSource& source, Index lags,
                                       const std::string& request);

// The regressors of the standardised series are this matrix times those that keep their means.
Matrix<double> centring_of(const CrossCorrelations& correlations, Index p, Index q);

// The result lacks what only an MA part has, and its `var_order` is p.
VarmaFit varma_result(const StandardisedFit& found, const CrossCorrelations& correlations,
                      const LagDesign& design);

}  // namespace armaid

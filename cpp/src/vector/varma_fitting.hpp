// The fit of a model with an MA part.
#pragma once

#include "armaid/vector/fit.hpp"
#include "vector/lag_design.hpp"
#include "vector/varma_descent.hpp"

namespace armaid {

// The likelihood of the rows of `u` from the time `first` on.
VarmaLikelihood likelihood_from(const Matrix<double>& u, const LagDesign& design, Index first,
                                Index p, Index q, int threads);

// As fit_varma. The descent also starts from `rival`, which is of the standardised series, if that
// is better than where its own start leads.
VarmaFit fit_with_ma(const VectorSource& source, Index p, Index q, const VarmaTerms* rival);

}  // namespace armaid

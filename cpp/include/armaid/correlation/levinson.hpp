// The Levinson-Durbin recursion and what one pass of it gives.
#pragma once

#include "armaid/correlation/source.hpp"

namespace armaid {

// Partial autocorrelations at the lags of the source; lag 0 holds 1. From the first lag at which
// the ACF is not positive definite there is none, and the values are NaN.
void pacf(const AcfSource& source, Output out);

enum class ArCriterion { aic, aicc, bic, fpe, cat };
inline constexpr Index kArCriteria = 5;

// The criteria of the Yule-Walker fits of orders 0..max_p: a row an order, a column a criterion.
// Variances are relative to the series' own.
void ar_criteria(const AcfSource& source, Output out);

}  // namespace armaid

// Box and Jenkins' tests of a fit's residuals against an input that has been whitened.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

// `response` takes the input's lags 0..K, where correlation means a wrong transfer function.
// `feedback` takes its leads 1..K, where correlation means that the input follows the series.
enum class CrossLags { response, feedback };

struct CrossTest {
  double statistic, pvalue;
  Index freedom;
  Index n;  // the pairs at lag 0
};

// n² Σ r(k)² / (n - |k|), which is chi-square with a degree of freedom for each lag. For the
// response, the input's estimated coefficients are taken off those. `input` is any regressor's
// place.
CrossTest cross_test(const Series& y, const Fit& fit, Regressors regressors, Index input,
                     Index lags, CrossLags which = CrossLags::response);

// Tells whether a regressor clearly follows earlier shocks to the series. Under 1% of others do.
bool shows_feedback(const Series& y, const Fit& fit, Regressors regressors, Index input);

}  // namespace armaid

// A forecast together with the covariances of its errors, from one pass of the filter.
#pragma once

#include "armaid/model/fit.hpp"
#include "linear_algebra/dense.hpp"

namespace armaid {

// Writes the means as `forecast` does. Returns the lower triangle of the covariance of the errors
// over the first `steps`, in units of σ².
Matrix<double> forecast_jointly(const Series& x, const Fit& fit, Output means, Index steps,
                                Regressors regressors);

}  // namespace armaid

// The search for outliers in a long series, which takes many in each pass over it.
#pragma once

#include "model/response.hpp"
#include "regarima/outliers.hpp"

namespace armaid {

// Whether the series has no gaps, and is many times as long as the model's lags.
bool is_long_for_outliers(const Response& y, const Fit& fit);

// The fit's ARMA coefficients stay, and the search starts from its outliers and its β.
FoundOutliers find_outliers_in_long_series(const Response& y, const Fit& fit, double critical,
                                           Index most);

}  // namespace armaid

// Where a long series may have more outliers, from one backward pass over its residuals.
#pragma once

#include "model/response.hpp"

namespace armaid {

// The likeliest outlier of each `stretch` of values, if its |t| may pass the critical one or it may
// be a marginal shift. The largest comes first. The response has no gaps, and the stretch outlasts
// the model's lags.
std::vector<Outlier> suspect_outliers(const Response& y, const Fit& fit, Index stretch,
                                      double critical);

}  // namespace armaid

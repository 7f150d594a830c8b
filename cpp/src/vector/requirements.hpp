// What the series must be for a table or a fit. Each `require` throws std::invalid_argument.
#pragma once

#include "armaid/vector/correlations.hpp"

namespace armaid {

void require_correlation_size(Index k, Index max_lag, const std::vector<std::string>& names);

// The correlations must come from a series, and not be given.
void require_ends(const CrossCorrelations& correlations);

// The complaint about the first series that is a combination of those before it.
std::optional<SeriesError> collinearity(const CrossCorrelations& correlations);

// The source's correlations, of series that are not collinear. `request` words the orders that need
// those lags, as in "max_p=5".
CrossCorrelations independent_correlations(const VectorSource& source, Index max_lag,
                                           const std::string& request);

// The same, with enough rows for a regression on that many lags.
CrossCorrelations regression_correlations(const VectorSource& source, Index lags,
                                          const std::string& request);

// The source's rows, which are 0 for a model, and its series.
std::pair<Index, Index> shape_of(const VectorSource& source);

void require_orders(Index p, Index q, Index least_p = 0);

}  // namespace armaid

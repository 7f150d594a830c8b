// Which orders a series can afford.
#pragma once

#include "orders/order_search.hpp"

namespace armaid {

// For `n` differences. The notes say what was left out.
SearchSpace affordable_space(const IdentifyOptions& options, const Differencing& by, Index n,
                             std::vector<std::string>& notes);

// Drift is the default if it pays in the simplest model.
SearchSpace with_likely_constant(SearchSpace space, const Likelihood& likelihood);

}  // namespace armaid

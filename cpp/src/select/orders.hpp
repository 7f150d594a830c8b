// Which orders a series can afford, and the steps of the search among them.
#pragma once

#include "select/search.hpp"

namespace armaid {

// For `n` differences. The notes say what was left out.
SearchSpace affordable_space(const IdentifyOptions& options, const Differencing& by, Index n,
                             std::vector<std::string>& notes);

// Drift is the default if it pays in the simplest model.
SearchSpace with_likely_constant(SearchSpace space, const Likelihood& likelihood);

// Runs a fresh search until it is ready to settle, and returns what the tables suggested.
std::vector<Hint> search_orders(Search& search, const Likelihood& likelihood,
                                const SearchSpace& space, const IdentifyOptions& options);

}  // namespace armaid

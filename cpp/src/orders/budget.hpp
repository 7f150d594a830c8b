// Which orders a series is long enough for. Throughout, `n` counts its usable differences.
#pragma once

#include "estimation/standardised_series.hpp"
#include "orders/search_space.hpp"

namespace armaid {

// The fields mean what they do in IdentifyOptions.
struct OrderOptions {
  Index max_p, max_q, max_P, max_Q;
  std::optional<bool> constant;
  Criterion criterion;
};

// Returns the period that a model records. A period of 1 means no season, and is recorded as 0.
inline Index model_period(const Differencing& by) { return by.period > 1 ? by.period : 0; }

// The most AR and MA coefficients in all.
Index affordable_coefficients(Index n);

// The options' grid, cut down to that.
SearchSpace affordable_space(const OrderOptions& options, const Differencing& by, Index n);

// What that leaves out, in words.
std::vector<std::string> budget_notes(const OrderOptions& options, const Differencing& by, Index n);

// Drift is the default if it pays in the simplest model.
SearchSpace with_likely_constant(SearchSpace space, const StandardisedSeries& series);

// Whether so few values leave a choice between a constant and none.
inline bool can_test_constant(Index n) { return n > 3; }

}  // namespace armaid

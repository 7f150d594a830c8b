// The best optimum of a transfer function model, and the screening that proposes starts for it.
#pragma once

#include "estimation/tuning.hpp"
#include "transfer/regression.hpp"
#include "transfer/screening.hpp"
#include "transfer/tuning.hpp"

namespace armaid {

inline constexpr TransferDescent kRoughDescent{1, 2};
inline constexpr TransferDescent kRankingDescent{kRankingTolerance, kMostRankingSteps};
inline constexpr TransferDescent kFullDescent{kTransferTolerance, kMostTransferSteps};

// One input and the output, whitened by a model's noise and less the other inputs' effects.
//
// The output is the model's residuals plus its response to the whitened input. So the input's
// unseen past, which the model has estimated, affects another order only as far as the two differ.
struct InputScreening {
  InputScreening(TransferRegression& regression, const TransferModel& model, Index input);

  std::optional<WhitenedPair> data;
  double deviance;  // of the model itself, on the scale of the screening
};

// Returns a model with no input, whose noise is a short autoregression of its errors.
TransferModel pilot_model(TransferRegression& regression);

// Minimises from the start, and then from any other denominators or noise that promise more.
TransferModel best_optimum(TransferRegression& regression, TransferModel start);

}  // namespace armaid

// The two halves of `identify`, for a search that chooses a model several times and keeps the last.
#pragma once

#include "armaid/select/identify.hpp"

namespace armaid {

// Chooses and fits the model. Its standard errors are the plain ones, and it has no diagnosis.
Identification choose_model(const Series& x, const IdentifyOptions& options);

// Adds what the options ask of the final model: robust standard errors, the weights of the
// candidates, and the hints and notes of the diagnosis.
void finish_model(const Series& x, const IdentifyOptions& options, Identification& result);

}  // namespace armaid

// Several quantiles of an outlook, which share the work of each step.
#pragma once

#include "armaid/select/outlook.hpp"

namespace armaid {

// `out` has a row for each probability, as `quantiles` writes one.
void write_quantiles(const Outlook& outlook, Values probabilities, Output out);

}  // namespace armaid

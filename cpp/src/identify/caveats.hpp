// What `identify` says of its own choice.
#pragma once

#include "armaid/select/diagnosis.hpp"

namespace armaid {

// Differences that the MA part cancels, a fit that did not converge, and limits that were reached.
void note_caveats(const Fit& fit, Index max_p, Index max_q, std::vector<std::string>& notes);

// Appends the hints and the notes of the diagnosis, and weighs the candidates.
void add_diagnosis(const Series& x, const IdentifyOptions& options, Identification& result);

}  // namespace armaid

// What `identify` says of its own choice.
#pragma once

#include "select/draft.hpp"

namespace armaid {

// Differences that the MA part cancels, a fit that did not converge, and limits that were reached.
void note_weaknesses(const Fit& fit, std::vector<std::string>& notes);

// A likely outlier or log, where the options did not ask for them.
void note_suspicions(const Series& x, const Response& y, const Draft& draft,
                     const IdentifyOptions& options, std::vector<std::string>& notes);

}  // namespace armaid

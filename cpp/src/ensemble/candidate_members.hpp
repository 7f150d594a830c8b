// The models that a mixture may hold.
#pragma once

#include <deque>

#include "armaid/select/identify.hpp"
#include "ensemble/member_search.hpp"
#include "ensemble/seasonal_forms.hpp"

namespace armaid {

// By scale: for each form, and each way to carry the level and the trend, the best order that a
// short search finds. Every score leaves out the first `given` values. An exact fit comes alone.
std::vector<std::vector<CandidateMember>> candidate_members(const std::deque<Response>& scales,
                                                            const std::vector<SeasonalForm>& forms,
                                                            Index given,
                                                            const IdentifyOptions& options);

}  // namespace armaid

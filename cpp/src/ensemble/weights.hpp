// Which candidates a mixture keeps, and what each weighs.
#pragma once

#include "armaid/select/mixture.hpp"
#include "ensemble/member_search.hpp"

namespace armaid {

// The heaviest first, for a series of `observed` values.
std::vector<Member> weighted_members(std::vector<CandidateMember> candidates, Index observed);

}  // namespace armaid

// The orders that a table suggests, ranked by a likelihood from its ACF.
#pragma once

#include "armaid/correlation/source.hpp"

namespace armaid {

// A table that needs fewer lags does better to rank from so many. They fill whole vectors.
inline constexpr Index kLeastRankingLags = 16;

// The `top` best (p, q) within the maxima. The best of `suggest_orders`, and the first of those
// that another table has `proposed`, make a shortlist. These and the neighbours of their best are
// fitted to the ACF, and lead in order of BIC; but the very first proposal stays first if it is
// simpler than the best and within 4 of it. The rest follow as `suggest_orders` has them, with an
// infinite score.
//
// That function answers alone for an ACF that is theoretical, is not positive definite, or has many
// gaps, whose whole covariance only its statistic allows for.
std::vector<Suggestion> likeliest_orders(const AcfSource& source, Index max_p, Index max_q,
                                         Index top, std::span<const Suggestion> proposed = {});

}  // namespace armaid

#include "armaid/regression/tables.hpp"

#include <cmath>

#include "regression/tuning.hpp"
#include "statistics/ranking.hpp"

namespace armaid {

std::vector<Suggestion> rank_vertices(Values values, std::span<const char> significant, Grid grid,
                                      Region region) {
  std::vector<Suggestion> orders;
  for (Index p = 0; p <= grid.max_p; ++p) {
    for (Index q = 0; q <= grid.max_q; ++q) {
      if (significant[grid.index(p, q)] || std::isnan(values[grid.index(p, q)])) continue;
      double score = static_cast<double>(p + q), row_weight = kVertexWeight;
      for (Index k = p; k <= grid.max_p; ++k, row_weight *= kVertexDecayDown) {
        double weight = row_weight;
        const Index first = region == Region::triangle ? q + k - p : q;
        for (Index i = first; i <= grid.max_q; ++i, weight *= kVertexDecayAcross) {
          score += weight * significant[grid.index(k, i)];
        }
      }
      orders.push_back({p, q, score});
    }
  }
  return ranked(std::move(orders));
}

std::vector<Suggestion> largest_regions(Values values, std::span<const char> significant, Grid grid,
                                        Region region) {
  const Index slant = region == Region::triangle ? 1 : 0;  // of its left side, for each row down
  const auto clear_cells = [&](Index p, Index q) -> Index {
    if (p < 0 || q < 0 || std::isnan(values[grid.index(p, q)])) return 0;
    Index count = 0;
    for (Index k = p; k <= grid.max_p; ++k) {
      for (Index i = q + slant * (k - p); i <= grid.max_q; ++i, ++count) {
        if (significant[grid.index(k, i)]) return 0;
      }
    }
    return count;
  };
  std::vector<Suggestion> orders;
  for (Index p = 0; p <= grid.max_p; ++p) {
    for (Index q = 0; q <= grid.max_q; ++q) {
      const Index count = clear_cells(p, q);
      const bool lies_in_another = clear_cells(p, q - 1) || clear_cells(p - 1, q - slant);
      if (count && !lies_in_another) orders.push_back({p, q, -static_cast<double>(count)});
    }
  }
  return ranked(std::move(orders));
}

std::vector<Suggestion> rank_cells(Values values, Grid grid) {
  std::vector<Suggestion> orders;
  for (Index p = 0; p <= grid.max_p; ++p) {
    for (Index q = 0; q <= grid.max_q; ++q) orders.push_back({p, q, values[grid.index(p, q)]});
  }
  return ranked(std::move(orders));
}

}  // namespace armaid

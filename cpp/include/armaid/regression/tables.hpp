// Order tables from lag regressions. Rows are p = 0..max_p and columns q = 0..max_q.
// The series must have no gap. A cell whose regression is singular or exact is NaN.
//
// `sums`, if given, receives the lagged sums of the one pass, to at least as many lags as it had
// and the series allows. Their ACF lets `likeliest_orders` rank what the table proposes.
#pragma once

#include <optional>

#include "armaid/correlation/lag_sums.hpp"

namespace armaid {

struct Grid {
  Index max_p, max_q;
  Index index(Index p, Index q) const { return p * (max_q + 1) + q; }
  Index cells() const { return (max_p + 1) * (max_q + 1); }
};

struct TestedTable {
  std::vector<double> values, pvalues;
  std::vector<char> significant;

  explicit TestedTable(Grid grid)
      : values(grid.cells(), kUndefined), pvalues(values), significant(grid.cells()) {}
  void set(Index cell, double value, double pvalue, bool rejects) {
    values[cell] = value;
    pvalues[cell] = pvalue;
    significant[cell] = rejects;
  }
};

// The least length of series for each table.
constexpr Index eacf_length(Grid grid) { return 2 * (grid.max_p + grid.max_q + 1) + 2; }
constexpr Index scan_length(Grid grid) { return 3 * grid.max_p + 2 * grid.max_q + 5; }
constexpr Index minic_length(Grid grid) { return 3 * (grid.max_p + grid.max_q) + 4; }

// Tsay and Tiao's extended ACF. A cell is significant past 2 / √(n-p-q-1), or with `bartlett`
// at 5% by the variance (1 + 2 Σ r²) / (n-p).
TestedTable eacf(const Series& x, Grid grid, bool bartlett = false, int threads = 0,
                 LagSums* sums = nullptr);

// Tsay and Tiao's smallest squared canonical correlations, tested at 5%.
TestedTable scan(const Series& x, Grid grid, int threads = 0, LagSums* sums = nullptr);

struct Minic {
  std::vector<double> bic;
  Index long_order;  // of the autoregression that supplied the errors
};

// Hannan and Rissanen's log(RSS / n) + (p + q) log(n) / n.
Minic minic(const Series& x, Grid grid, int threads = 0, LagSums* sums = nullptr);

enum class Region { triangle, rectangle };

// The insignificant cells, ranked as the vertex of an insignificant region. The score is p + q,
// plus up to 4 for each significant cell in the region, less the farther it lies.
std::vector<Suggestion> rank_vertices(Values values, std::span<const char> significant, Grid grid,
                                      Region region);

// All defined cells, ranked as such a vertex by their p-values. The score is 8 (p + q), plus
// -2 log p for the first three cells of the region's first three rows, less the farther they lie.
std::vector<Suggestion> rank_by_pvalues(Values pvalues, Grid grid, Region region);

// Returns the first of those, or nothing if no cell is defined. A significant one is not clear.
std::optional<PatternReading> read_vertex(Values pvalues, std::span<const char> significant,
                                          Grid grid, Region region);

// SAS's rule: the vertices of the wholly insignificant regions that lie in no larger one, with the
// most cells first. The score is minus that count.
std::vector<Suggestion> largest_regions(Values values, std::span<const char> significant, Grid grid,
                                        Region region);

// The cells, lowest first.
std::vector<Suggestion> rank_cells(Values values, Grid grid);

}  // namespace armaid

// Best subset ARMA regressions, as in Cryer and Chan's section 6.5.
#pragma once

#include "armaid/regression/tables.hpp"

namespace armaid {

struct Subset {
  std::vector<Index> ar_lags, ma_lags;
  double bic;  // N log(RSS / TSS) + (size + 1) log N
};

struct Subsets {
  std::vector<Subset> models;  // the best of each size, lowest BIC first
  Index long_order, rows;
};

constexpr Index subsets_length(Grid grid) { return 2 * (grid.max_p + grid.max_q) + 8; }

// Chooses among lags 1..max_p of the series and lags 1..max_q of a long autoregression's
// residuals. Exact, by branch and bound. Subsets that fit the series exactly are left out.
Subsets best_subsets(const Series& x, Grid grid, Index max_size, int threads = 0);

}  // namespace armaid

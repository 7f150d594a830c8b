// Cross-correlations of an output y with an input x, as they are or prewhitened.
//
// r(k) = Σ (y[t+k] - ȳ)(x[t] - x̄) / (n sy sx), so x leads at positive lags. Across gaps the sum
// runs over complete pairs, and the divisor is their number plus |k|, as for the ACF.
#pragma once

#include <optional>

#include "armaid/correlation/series.hpp"

namespace armaid {

struct CcfOptions {
  // Both series are filtered by the Yule-Walker AR of x of this order; 0 leaves them as they are.
  // By default AIC chooses up to 10 log10 n. With gaps BIC does, as each lag spreads every gap.
  // Where x trends or has a sharp cycle, the AR has differences multiplied in, or is Burg's.
  std::optional<Index> order{};
  // By default 10 log10(n / 2), as in R.
  std::optional<Index> max_lag{};
  Missing missing = Missing::raise;
};

struct Ccf {
  std::vector<double> values;  // at lags -max_lag..max_lag; NaN where no pair is complete
  // These hold if the series are unrelated and one is white. They are wider where both grow.
  std::vector<double> errors;
  std::vector<double> ar;  // the filter
  Index n;                 // the complete pairs at lag 0, after filtering
};

// The series have the same length, and only the stretch that both cover is used. O(n max_lag).
Ccf ccf(const Series& y, const Series& x, const CcfOptions& options = {});

// The default of max_lag for these series.
Index customary_ccf_lag(const Series& y, const Series& x, const CcfOptions& options);

}  // namespace armaid

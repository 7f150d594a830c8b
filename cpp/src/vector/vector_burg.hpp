// Burg's autoregression for several series (Nuttall 1976; Strand 1977).
#pragma once

#include "vector/lag_design.hpp"

namespace armaid {

// Φ_1, ..., Φ_p side by side, where p is the design's lags. The series keep their sample means.
Matrix<double> nuttall_strand(const LagDesign& design);

}  // namespace armaid

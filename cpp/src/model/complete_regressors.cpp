#include "model/complete_regressors.hpp"

#include <cmath>

#include "model/missing_values.hpp"

namespace armaid {

CompleteRegressors::CompleteRegressors(Regressors given) : columns_(given.begin(), given.end()) {
  for (Series& column : columns_) {
    Index t = 0;
    while (t < column.size && std::isfinite(column[t])) ++t;
    if (t == column.size) continue;
    std::vector<double> values = column.to_vector();
    for (double& value : values) value = std::isfinite(value) ? value : kUndefined;
    column.data = filled_.emplace_back(interpolated(std::move(values))).data();
    column.single = false;
  }
}

}  // namespace armaid

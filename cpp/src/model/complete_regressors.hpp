// Regressors may be blank where the series is. To fill its gaps, they need some value there.
#pragma once

#include <deque>

#include "armaid/model/fit.hpp"

namespace armaid {

// The columns with straight lines across their blanks. Those without any are not copied.
class CompleteRegressors {
 public:
  explicit CompleteRegressors(Regressors given);
  CompleteRegressors(const CompleteRegressors&) = delete;

  Regressors columns() const { return columns_; }

 private:
  std::vector<Series> columns_;
  std::deque<std::vector<double>> filled_;
};

}  // namespace armaid

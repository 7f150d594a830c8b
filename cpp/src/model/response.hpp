// The series in a regression: g(y) in g(y) = Xβ + z.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

// g(x), with gaps left as they are. Rejects values outside g's domain.
std::vector<double> transformed(const Series& x, std::optional<double> power);

// Each must hold x.size + horizon values, and be finite but where x is missing.
void check_regressors(Regressors regressors, const Series& x, Index horizon);

std::vector<Series> first_rows(Regressors regressors, Index count);

// A series as a regression sees it: transformed, trimmed, and with its regressors checked.
class Response {
 public:
  Response(const Series& x, std::optional<double> transform, Regressors inputs);
  Response(const Response&) = delete;

  Series values;
  Index first;  // the position of values[0] in x
  std::optional<double> power;
  Regressors regressors;

 private:
  std::vector<double> storage_;
};

}  // namespace armaid

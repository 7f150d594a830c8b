// The two series of a regression g(y) = Xβ + z: the response g(y), and the errors z.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

// Values that were worked out from x, under the name that error messages call x by.
Series named_after(const Series& x, const std::vector<double>& values);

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

// g(y) - Xβ, for the values of the response from `begin` up to `end`.
std::vector<double> errors_between(const Response& y, const Fit& fit, Index begin, Index end);

// z = g(y) - Xβ, with the design and the β of a fit.
class RegressionErrors {
 public:
  // Of a series as the caller passed it. The regressors go on for `horizon` steps after it.
  RegressionErrors(const Series& x, const Fit& fit, Regressors regressors, Index horizon = 0);
  // Of a response, which is already transformed and trimmed. Xβ is not kept.
  RegressionErrors(const Response& y, const Fit& fit);
  RegressionErrors(const RegressionErrors&) = delete;

  // Xβ, at a position of the series as it was passed. These two need the first constructor.
  double effect(Index position) const { return effects_.empty() ? 0 : effects_[position]; }
  double largest_effect() const;

  Series values;

 private:
  void view_storage();

  std::vector<double> effects_, storage_;
};

// The part of a fit that describes its regression's errors.
Fit arima_part(const Fit& fit);

}  // namespace armaid

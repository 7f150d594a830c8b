#include "model/response.hpp"

#include <algorithm>
#include <cmath>

#include "armaid/model/forecast.hpp"
#include "model/design_matrix.hpp"
#include "model/input_responses.hpp"
#include "sums/lag_kernel.hpp"

namespace armaid {

double transformed(double y, std::optional<double> power) {
  if (!power) return y;
  return *power == 0 ? std::log(y) : std::expm1(*power * std::log(y)) / *power;
}

double untransformed(double z, std::optional<double> power) {
  if (!power) return z;
  if (*power == 0) return std::exp(z);
  const double excess = std::max(*power * z, -1.0);
  return std::exp(std::log1p(excess) / *power);
}

Series named_after(const Series& x, const std::vector<double>& values) {
  Series named(values);
  named.name = x.name;
  return named;
}

std::vector<double> transformed(const Series& x, std::optional<double> power) {
  std::vector<double> values = x.to_vector();
  for (Index t = 0; power && t < x.size; ++t) {
    const double value = values[t];
    values[t] = transformed(value, power);
    if (std::isfinite(values[t]) || !std::isfinite(value)) continue;
    const char* remedy = value > 0 ? "is out of range; rescale the series"
                                   : "needs positive values; add a constant to the series";
    const std::string name = *power == 0 ? "the log" : concat("the power ", *power);
    x.reject(concat("is ", value, " at position ", x.origin + t, ", but ", name, " ", remedy,
                    ", or leave out transform."));
  }
  return values;
}

void check_regressors(Regressors regressors, const Series& x, Index horizon) {
  if (std::ssize(regressors) > kMostRegressors) {
    throw std::invalid_argument(concat(regressors.size(), " regressors are past the limit of ",
                                       kMostRegressors, "; pass fewer."));
  }
  for (const Series& column : regressors) {
    if (column.size != x.size + horizon) {
      column.reject(concat("has ", column.size, " values, but ", x.size + horizon,
                           " are needed; pass one for each value of the series",
                           horizon ? " and each step ahead." : "."));
    }
    if (std::isfinite(kernels<LagKernels>().extent(column).sum)) continue;
    for (Index t = 0; t < column.size; ++t) {
      if (std::isfinite(column[t]) || (t < x.size && std::isnan(x[t]))) continue;
      const std::string place =
          t < x.size ? concat("position ", t) : concat("step ", t - x.size + 1, " ahead");
      const char* fault = std::isnan(column[t]) ? "blank" : "infinite";
      column.reject(concat("is ", fault, " at ", place, "; fill in a number there."));
    }
  }
}

std::vector<Series> first_rows(Regressors regressors, Index count) {
  std::vector<Series> columns;
  for (const Series& column : regressors) columns.push_back(column.slice(0, count));
  return columns;
}

Response::Response(const Series& x, std::optional<double> transform, Regressors inputs)
    : values(x.trimmed()), first(values.origin - x.origin), power(transform), regressors(inputs) {
  check_regressors(regressors, x, 0);
  if (!power) return;
  storage_ = transformed(values, power);
  values.data = storage_.data();
  values.single = false;
}

std::vector<double> errors_between(const Response& y, const Fit& fit, Index begin, Index end) {
  const Series values = y.values.slice(begin, end - begin);
  if (fit.beta.empty()) return values.to_vector();
  std::vector<double> errors =
      effect_of(fit.design, fit.beta, y.regressors, y.first + begin, values.size);
  for (Index t = 0; t < values.size; ++t) errors[t] = values[t] - errors[t];
  return errors;
}

RegressionErrors::RegressionErrors(const Series& x, const Fit& fit, Regressors regressors,
                                   Index horizon)
    : values(x) {
  if (fit.design.is_plain() && regressors.empty()) return;
  const StaticRegression plain(fit, regressors, x.size, horizon);
  check_regressors(plain.columns(), x, horizon);
  effects_ = regression_effect(plain.fit(), x.size + horizon, plain.columns());
  storage_ = transformed(x, fit.design.power);
  for (Index t = 0; t < x.size; ++t) storage_[t] -= effects_[t];
  view_storage();
}

RegressionErrors::RegressionErrors(const Response& y, const Fit& fit) : values(y.values) {
  if (fit.beta.empty()) return;
  storage_ = errors_between(y, fit, 0, values.size);
  view_storage();
}

void RegressionErrors::view_storage() {
  values.data = storage_.data();
  values.single = false;
}

double RegressionErrors::largest_effect() const {
  double largest = 0;
  for (const double value : effects_) largest = std::fmax(largest, std::fabs(value));
  return largest;
}

Fit arima_part(const Fit& fit) {
  return {.order = fit.order, .method = fit.method, .model = fit.model, .n = fit.n};
}

}  // namespace armaid

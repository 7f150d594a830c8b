#include "kalman/whitening.hpp"

#include <algorithm>
#include <cmath>

#include "armaid/numeric/parallel.hpp"
#include "correlation/theoretical.hpp"
#include "kalman/whitening_kernel.hpp"
#include "numeric/blas.hpp"

namespace armaid {
namespace {

bool has_gaps(const Series& x) {
  for (Index t = 0; t < x.size; ++t) {
    if (std::isnan(x[t])) return true;
  }
  return false;
}

ExpandedModel expanded_model(Values ar, Values ma) {
  return {.ar = ar.data(), .ma = ma.data(), .p = std::ssize(ar), .q = std::ssize(ma), .mean = 0};
}

Columns whitened_across_gaps(const Columns& levels, const Series& like, const ExpandedModel& model,
                             const Differencing& by, Method method) {
  const std::vector<double> differencing = by.coefficients();
  const std::vector<double> values = like.to_vector();
  const Observations data{.values = values.data(),
                          .size = levels.length(),
                          .conditional = method == Method::css,
                          .gaps = true,
                          .differencing = differencing.data(),
                          .lost = by.lost()};
  Columns result(levels.count(), levels.length() - by.lost());
  kernels<WhiteningKernels>().whiten_levels(model, data, levels[0].data(), levels.count(),
                                            result.data());
  return result;
}

}  // namespace

Columns differenced(const Columns& levels, const Differencing& by) {
  const Index lost = by.lost(), length = levels.length() - lost;
  const std::vector<double> coefficients = by.coefficients();
  Columns result(levels.count(), length);
  for (Index j = 0; j < levels.count(); ++j) {
    std::ranges::copy(levels[j].subspan(lost), result[j].begin());
    for (Index lag = 1; lag <= lost; ++lag) {
      if (const double factor = coefficients[lag - 1]; factor != 0)
        subtract(result[j], factor, levels[j].subspan(lost - lag, length));
    }
  }
  return result;
}

Columns whitened(const Columns& levels, const Series& like, const Arma& model,
                 const Differencing& by, Method method) {
  check_interrupt();
  const auto ar = ar_polynomial(model);
  const auto ma = ma_polynomial(model);
  const ExpandedModel expanded = expanded_model(ar, ma);
  if (method == Method::css || has_gaps(like))
    return whitened_across_gaps(levels, like, expanded, by, method);
  Columns result = differenced(levels, by);
  kernels<WhiteningKernels>().whiten(expanded, false, result.data(), result.length(),
                                     result.count());
  return result;
}

void whiten(const Arma& model, Output series, Method method) {
  const auto ar = ar_polynomial(model);
  const auto ma = ma_polynomial(model);
  // A lone series needs one lane, and would take a vector of memory for each value.
  WhiteningKernels::at<Simd::scalar>().whiten(expanded_model(ar, ma), method == Method::css,
                                              series.data(), std::ssize(series), 1);
}

}  // namespace armaid

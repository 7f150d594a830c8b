#include "armaid/model/forecast.hpp"

#include <numbers>

#include "correlation/theoretical.hpp"
#include "model/likelihood_kernel.hpp"

namespace armaid {
namespace {

Index first_residual(const Fit& fit) {
  return fit.order.differencing().lost() + (fit.method == Method::css ? fit.model.ar_degree() : 0);
}

// Without its leading gaps, but with those at its end, which are time that has passed.
Series from_first_value(const Series& x, const Fit& fit) {
  const Index first = x.trimmed().origin - x.origin;
  return x.slice(first, x.size - first).at_least(first_residual(fit) + 1, false);
}

void predict(const Series& x, const Fit& fit, Index first, Output predictions, Output variances) {
  const auto widened = x.single ? x.to_vector() : std::vector<double>();
  const auto ar = ar_polynomial(fit.model), ma = ma_polynomial(fit.model),
             by = fit.order.differencing().coefficients();
  const Observations data{x.single ? widened.data() : static_cast<const double*>(x.data),
                          x.size,
                          fit.method == Method::css,
                          true,
                          by.data(),
                          std::ssize(by)};
  const ExpandedModel model{ar.data(), ma.data(), std::ssize(ar), std::ssize(ma), fit.model.mean};
  // There is one model, so one lane.
  LikelihoodKernels::at<Simd::scalar>().predict(data, model, first,
                                                first + std::ssize(predictions) - x.size,
                                                predictions.data(), variances.data());
}

}  // namespace

Innovations innovations(const Series& untrimmed, const Fit& fit) {
  const Series x = from_first_value(untrimmed, fit);
  const Index first = first_residual(fit);
  Innovations result{std::vector<double>(x.size - first), 0, 0};
  std::vector<double> variances(x.size - first);
  predict(x, fit, first, result.residuals, variances);
  const double precision = 1 / std::sqrt(fit.model.sigma2);
  double deviance = 0, last_variance = 1, root = 1, logarithm = 0;
  for (Index t = 0; t < x.size - first; ++t) {
    double& residual = result.residuals[t] = x[first + t] - result.residuals[t];
    if (std::isnan(residual)) continue;
    if (variances[t] != last_variance) {
      last_variance = variances[t];
      root = std::sqrt(last_variance);
      logarithm = std::log(last_variance);
    }
    residual /= root;
    // An exact fit stays exact while its errors are the data's rounding.
    if (fit.model.sigma2 == 0 &&
        std::fabs(residual) <=
            64 * x.rounding() * std::max(std::fabs(x[0]), std::fabs(x[first + t])))
      residual = 0;
    deviance += logarithm + (residual ? std::pow(residual * precision, 2) : 0);
    ++result.n;
  }
  result.loglik =
      std::isinf(deviance)
          ? -kInfinity
          : -(deviance + result.n * std::log(2 * std::numbers::pi * fit.model.sigma2)) / 2;
  return result;
}

void forecast(const Series& untrimmed, const Fit& fit, Output means, Output errors) {
  const Series x = from_first_value(untrimmed, fit);
  predict(x, fit, x.size, means, errors);
  for (double& error : errors) error = std::sqrt(error) * std::sqrt(fit.model.sigma2);
}

}  // namespace armaid

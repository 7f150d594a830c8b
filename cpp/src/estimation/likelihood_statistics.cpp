// What a Likelihood tells of its series besides deviances: the statistics that starts come from.
#include <algorithm>
#include <cmath>

#include "correlation/burg.hpp"
#include "correlation/lag_products.hpp"
#include "correlation/long_autoregression.hpp"
#include "estimation/likelihood.hpp"
#include "kalman/whitening.hpp"
#include "numeric/blas.hpp"

namespace armaid {

std::vector<double> Likelihood::first_differences(Index count) const {
  std::vector<double> values(count);
  write(0, count, values.data());
  return values;
}

std::vector<double> Likelihood::last_differences(Index count) const {
  std::vector<double> values(count);
  write(length_ - count, count, values.data());
  return values;
}

std::vector<double> Likelihood::products_about(double mean, Index max_lag) const {
  const bool is_summed = max_lag < std::ssize(products_);
  if (!is_summed && !unstored_) return lag_products(differences_, mean, max_lag, threads_);
  std::vector<double> products(max_lag + 1);
  if (!is_summed) {
    const LagSums sums = lag_sums_to(max_lag);
    const auto about = sums.products_about(sums.standardised(centre_) + mean * spread_);
    for (Index k = 0; k <= max_lag; ++k) products[k] = about[k].hi / (spread_ * spread_);
    return products;
  }
  for (Index k = 0; k <= max_lag; ++k)
    products[k] = products_[k] - mean * (ends_[k] - mean * (terms_ - k));
  return products;
}

std::vector<double> Likelihood::autocorrelations(Index max_lag, bool constant) const {
  return as_correlations(products_about(start_mean(constant), max_lag));
}

std::vector<double> Likelihood::seasonal_autocorrelations(Index period, Index seasons,
                                                          bool constant) const {
  if (!is_long() && !unstored_)
    return as_correlations(
        spaced_lag_products(differences_, start_mean(constant), period, seasons));
  std::vector<double> rho = autocorrelations(seasons * period, constant);
  for (Index k = 0; k <= seasons; ++k) rho[k] = rho[k * period];
  rho.resize(seasons + 1);
  return rho;
}

double Likelihood::tapered_mean(bool constant) const {
  constexpr Index kMostFaded = 512, kValuesPerFaded = 8;  // at either end
  if (!constant) return start_mean(false);
  const Index faded = std::min(length_ / kValuesPerFaded, kMostFaded);
  double head[kMostFaded], tail[kMostFaded];
  write(0, faded, head);
  write(length_ - faded, faded, tail);
  double left_out = 0;  // of a sum that is zero
  for (Index t = 0; t < faded; ++t) {
    const double u = (t + 0.5) / faded;
    const double weight = u * u * (3 - 2 * u);
    left_out += (1 - weight) * (head[t] + tail[faded - 1 - t]);
  }
  return -left_out / (length_ - faded);
}

std::vector<double> Likelihood::burg_reflections(Index order, bool constant) const {
  order = std::min(order, length_ - 1);
  const double mean = tapered_mean(constant);
  std::vector<double> head = first_differences(order);
  std::vector<double> tail = last_differences(order);
  for (double& value : head) value -= mean;
  for (double& value : tail) value -= mean;
  return armaid::burg_reflections(products_about(mean, order), head, tail);
}

// The impulse response of a long autoregression has the autocovariances of the series, so a filter
// leaves about the same sum of squares of both. Nothing if the series is short, or would need a
// longer autoregression.
Values Likelihood::surrogate() {
  constexpr Index kLeastOrder = 512, kPeriods = 48;
  if (surrogate_) return *surrogate_;
  surrogate_.emplace();
  if (!is_long()) return {};
  const Index order = std::max(kLeastOrder, kPeriods * period_);
  const std::vector<double> reflections = burg_reflections(order, true);
  if (!has_faded(reflections, terms_)) return {};
  surrogate_ = impulse_response(reflections, order + 1);
  scale(*surrogate_, std::sqrt(terms_ * error_share(reflections)));
  return *surrogate_;
}

std::vector<double> Likelihood::last_residuals(const Order& order, const Point& point,
                                               Index most) const {
  std::vector<double> residuals = last_differences(std::min(most, length_));
  for (double& value : residuals) value -= point.back();
  whiten(model_at(point, order), residuals);
  return residuals;
}

std::vector<double> Likelihood::residuals_for_acf(const Order& order, const Point& point) {
  if (!has_surrogate()) return last_residuals(order, point, kMostInLanes);
  std::vector<double> errors = *surrogate_;
  whiten(model_at(point, order), errors, Method::css);
  return errors;
}

}  // namespace armaid

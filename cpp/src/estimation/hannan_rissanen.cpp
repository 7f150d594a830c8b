#include "estimation/hannan_rissanen.hpp"

#include <algorithm>
#include <cmath>

#include "correlation/durbin.hpp"

namespace armaid {
namespace {

// MA roots keep further from the circle than AR ones, since the gradient vanishes on it.
constexpr RootBounds kRegularBounds{.ar = 0.999, .ma = 0.97};
constexpr RootBounds kSeasonalBounds{.ar = 0.99, .ma = 0.9};
// A long series is quick only while the MA part fades within its lagged sums.
constexpr RootBounds kLongSeriesBounds{.ar = 0.999, .ma = 0.94};

// The customary 10 log10(n) lags, within a quarter of the series.
Index longest_autoregression(Index n, Index order) {
  const auto customary = static_cast<Index>(10 * std::log10(n));
  return std::max(order + 1, std::min(customary, n / 4));
}

// The lags of the ACF that each part needs; the seasonal part counts in periods.
Index regular_lags(Index n, const Order& order) {
  return longest_autoregression(n, order.p + order.q) + std::max(order.p, order.q) + 1;
}

Index seasonal_lags(Index n, const Order& order) {
  constexpr Index kMostSpareLags = 12;
  if (order.P + order.Q == 0) return 0;
  const Index spare = std::min<Index>(n / order.period / 3, kMostSpareLags);
  const Index longest = spare + order.P + order.Q + 1;
  return longest + std::max(order.P, order.Q) + 1;
}

std::vector<double> acf_for_starts(const Likelihood& likelihood, const Order& largest) {
  const Index n = likelihood.size();
  const Index lags = std::max(regular_lags(n, largest), largest.period * seasonal_lags(n, largest));
  return likelihood.autocorrelations(lags, largest.constant);
}

std::vector<double> every(const std::vector<double>& rho, Index step, Index last) {
  std::vector<double> picked(last + 1);
  for (Index k = 0; k <= last; ++k) picked[k] = rho[k * step];
  return picked;
}

// The order with the least AIC, but long enough that the errors are no mere copy of a few lags.
std::vector<double> long_autoregression(const std::vector<double>& rho, Index n, Index reach) {
  Durbin<double> fit{rho.data()};
  std::vector<double> ar;
  fit.ar.reserve(rho.size());
  ar.reserve(rho.size());
  double least = kInfinity, cost = 1;
  const double cost_of_a_lag = std::exp(2.0 / n);
  for (Index k = 1; k < std::ssize(rho) - reach && fit.advance(); ++k) {
    cost *= cost_of_a_lag;
    if (fit.variance * cost < least || k <= reach + 1) {
      least = fit.variance * cost;
      ar = fit.ar;
    }
  }
  return ar;
}

}  // namespace

HannanRissanen::HannanRissanen(const std::vector<double>& rho, Index n, Index max_p, Index max_q,
                               RootBounds bounds)
    : max_p_(max_p),
      max_q_(max_q),
      bounds_(bounds),
      products_(max_p + max_q + 1, max_p + max_q + 1) {
  double* with_series = products_[max_p + max_q];
  with_series[max_p + max_q] = rho[0];
  for (Index i = 0; i < max_p; ++i) {
    for (Index j = 0; j <= i; ++j) products_[i][j] = rho[i - j];
    with_series[i] = rho[i + 1];
  }
  if (max_q == 0) return;

  const Index reach = std::max(max_p, max_q);
  const std::vector<double> ar = long_autoregression(rho, n, reach);
  const Index order = std::ssize(ar);
  const Index lowest = -reach - order;
  std::vector<double> cross(max_q - lowest + 1);
  double* with_errors = cross.data() - lowest;  // [j] is cov(x[t], e[t-j])
  for (Index j = lowest; j <= max_q; ++j) with_errors[j] = rho[std::abs(j)];
  for (Index i = 1; i <= order; ++i) {
    for (Index j = lowest; j <= max_q; ++j) with_errors[j] -= ar[i - 1] * rho[std::abs(j + i)];
  }
  for (Index j = 0; j < max_q; ++j) {
    double among_errors = with_errors[j];
    for (Index i = 1; i <= order; ++i) among_errors -= ar[i - 1] * with_errors[j - i];
    for (Index i = j; i < max_q; ++i) products_[max_p + i][max_p + i - j] = among_errors;
    for (Index i = 0; i < max_p; ++i) products_[max_p + j][i] = with_errors[j - i];
    with_series[max_p + j] = with_errors[j + 1];
  }
}

LagProducts HannanRissanen::products() const {
  constexpr double kRidgeShare = 1e-4;  // of the variance of the errors
  return {.lower = products_[0],
          .max_p = max_p_,
          .max_q = max_q_,
          .ridge = kRidgeShare * products_[max_p_][max_p_],
          .bounds = bounds_};
}

void HannanRissanen::tabulate() {
  table_.reset(row(max_p_, max_q_) + 1, max_p_ + max_q_ + 1);
  std::vector<Regressed> orders;
  orders.reserve(table_.rows());
  for (Index p = 0; p <= max_p_; ++p) {
    for (Index q = 0; q <= max_q_; ++q)
      orders.push_back({.p = p, .q = q, .reflections = table_[row(p, q)]});
  }
  kernels<HannanRissanenKernels>().regress(products(), orders.data(), std::ssize(orders));
  for (const Regressed& order : orders) order.reflections[max_p_ + max_q_] = order.variance;
}

void HannanRissanen::write(Index p, Index q, double* reflections) const {
  if (table_.rows()) {
    std::copy_n(table_[row(p, q)], p + q, reflections);
  } else {
    Regressed order{.p = p, .q = q, .reflections = reflections};
    HannanRissanenKernels::at<Simd::scalar>().regress(products(), &order, 1);
  }
}

StartingValues::StartingValues(const Likelihood& likelihood, const Order& largest)
    : StartingValues(likelihood, largest, acf_for_starts(likelihood, largest)) {}

StartingValues::StartingValues(const Likelihood& likelihood, const Order& largest,
                               const std::vector<double>& rho)
    : likelihood_(likelihood),
      regular_(every(rho, 1, regular_lags(likelihood.size(), largest)), likelihood.size(),
               largest.p, largest.q, likelihood.is_long() ? kLongSeriesBounds : kRegularBounds),
      seasonal_(every(rho, largest.period, seasonal_lags(likelihood.size(), largest)),
                likelihood.size(), largest.P, largest.Q, kSeasonalBounds) {}

void StartingValues::tabulate() {
  regular_.tabulate();
  seasonal_.tabulate();
}

Point StartingValues::at(const Order& order) const {
  Point point(order.coefficients() + 1);
  write(order, point.data());
  return point;
}

void StartingValues::write(const Order& order, double* point) const {
  regular_.write(order.p, order.q, point);
  seasonal_.write(order.P, order.Q, point + order.p + order.q);
  point[order.coefficients()] = likelihood_.start_mean(order.constant);
}

double StartingValues::rough_deviance(const Order& order) const {
  const double variance =
      regular_.variance(order.p, order.q) * seasonal_.variance(order.P, order.Q);
  return variance > 0 ? likelihood_.size() * std::log(variance) : kInfinity;
}

}  // namespace armaid

#include "estimation/hannan_rissanen.hpp"

#include <algorithm>

#include "correlation/durbin.hpp"

namespace armaid {
namespace {

Index longest_autoregression(Index n, Index order) {
  return std::max(order + 1, std::min(static_cast<Index>(10 * std::log10(n)), n / 4));
}

Index regular_lags(Index n, const Order& order) {
  return longest_autoregression(n, order.p + order.q) + std::max(order.p, order.q) + 1;
}

Index seasonal_lags(Index n, const Order& order) {
  return order.P + order.Q ? std::min<Index>(n / order.period / 3, 12) + order.P + order.Q +
                                 std::max(order.P, order.Q) + 2
                           : 0;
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
                               double ar_modulus, double ma_modulus)
    : max_p_(max_p),
      max_q_(max_q),
      ar_modulus_(ar_modulus),
      ma_modulus_(ma_modulus),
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
  const Index order = std::ssize(ar), lowest = -reach - order;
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
  return {.lower = products_[0],
          .max_p = max_p_,
          .max_q = max_q_,
          .ridge = 1e-4 * products_[max_p_][max_p_],
          .ar_modulus = ar_modulus_,
          .ma_modulus = ma_modulus_};
}

void HannanRissanen::tabulate() {
  table_.reset(row(max_p_, max_q_) + 1, max_p_ + max_q_ + 1);
  std::vector<Regressed> orders;
  orders.reserve(table_.rows());
  for (Index p = 0; p <= max_p_; ++p) {
    for (Index q = 0; q <= max_q_; ++q) orders.push_back({p, q, table_[row(p, q)]});
  }
  kernels<HannanRissanenKernels>().regress(products(), orders.data(), std::ssize(orders));
  for (const Regressed& order : orders) order.reflections[max_p_ + max_q_] = order.variance;
}

void HannanRissanen::write(Index p, Index q, double* reflections) const {
  if (table_.rows()) {
    std::copy_n(table_[row(p, q)], p + q, reflections);
  } else {
    Regressed order{p, q, reflections};
    HannanRissanenKernels::at<Simd::scalar>().regress(products(), &order, 1);
  }
}

StartingValues::StartingValues(const Likelihood& likelihood, const Order& largest)
    : likelihood_(likelihood),
      rho_(likelihood.autocorrelations(
          std::max(regular_lags(likelihood.size(), largest),
                   largest.period * seasonal_lags(likelihood.size(), largest)),
          largest.constant)),
      // A long series is quick only while the MA part fades within its lagged sums.
      regular_(every(rho_, 1, regular_lags(likelihood.size(), largest)), likelihood.size(),
               largest.p, largest.q, 0.999, likelihood.is_long() ? 0.94 : 0.97),
      seasonal_(every(rho_, largest.period, seasonal_lags(likelihood.size(), largest)),
                likelihood.size(), largest.P, largest.Q, 0.99, 0.9) {}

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

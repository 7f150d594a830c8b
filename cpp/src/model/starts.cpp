#include "model/starts.hpp"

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
  std::vector<double> picked;
  for (Index k = 0; k <= last; ++k) picked.push_back(rho[k * step]);
  return picked;
}

// Scales the inverse roots of `a` down until all lie within `modulus`; leaves its reflections.
void to_reflections_within(double* a, Index order, double modulus, double* reflections) {
  const auto scaled_inside = [&](double factor) {
    for (double i = 0, power = factor; i < order; ++i, power *= factor)
      reflections[static_cast<Index>(i)] = a[static_cast<Index>(i)] * power;
    to_reflections(reflections, order, 1.0);
    return std::all_of(reflections, reflections + order, [](double r) { return std::fabs(r) < 1; });
  };
  for (double shrink = 1, pace = 0.98; shrink > 0.01; shrink *= pace, pace *= pace) {
    if (scaled_inside(shrink / modulus) && scaled_inside(shrink)) return;
  }
  std::fill_n(reflections, order, 0.0);
}

}  // namespace

HannanRissanen::HannanRissanen(std::vector<double> rho, Index n, Index max_p, Index max_q)
    : rho_(std::move(rho)), max_p_(max_p) {
  // The order with the least AIC, but long enough that the errors are no mere copy of a few lags.
  const Index reach = std::max(max_p, max_q), last = std::ssize(rho_) - 1 - reach;
  Durbin<double> fit{rho_.data()};
  std::vector<double> ar;
  double least = kInfinity;
  for (Index k = 1; max_q && k <= last && fit.advance(); ++k) {
    const double aic = n * std::log(fit.variance) + 2 * k;
    if (aic < least || k <= reach + 1) {
      least = aic;
      ar = fit.ar;
    }
  }
  // cov(x[t], e[t-j]) from j = -reach - order, and then cov(e[t], e[t-j]).
  const Index order = std::ssize(ar), lowest = -reach - order;
  std::vector<double> cross;
  for (Index j = lowest; j <= max_q && max_q; ++j) {
    double sum = rho_[std::abs(j)];
    for (Index i = 1; i <= order; ++i) sum -= ar[i - 1] * rho_[std::abs(j + i)];
    cross.push_back(sum);
  }
  for (Index j = 0; j < max_q; ++j) {
    double sum = cross[j - lowest];
    for (Index i = 1; i <= order; ++i) sum -= ar[i - 1] * cross[j - i - lowest];
    among_errors_.push_back(sum);
  }
  if (max_q) with_errors_.assign(cross.begin() - max_p - lowest, cross.end());
}

void HannanRissanen::write(Index p, Index q, double ar_modulus, double ma_modulus,
                           double* reflections) const {
  const double* with_errors = q ? with_errors_.data() + max_p_ : nullptr;
  const Index size = p + q;
  gram_.reset(size + 1, size + 1);
  for (Index a = 0; a <= size; ++a) {
    for (Index b = 0; b <= std::min(a, size - 1); ++b) {
      if (a == size) {
        gram_[a][b] = b < p ? rho_[b + 1] : with_errors[b - p + 1];
      } else {
        gram_[a][b] = a < p ? rho_[a - b] : b < p ? with_errors[a - p - b] : among_errors_[a - b];
      }
    }
    if (a < size && q) gram_[a][a] += 1e-4 * among_errors_[0];  // overfitted orders are collinear
  }
  if (factor_symmetric(gram_) < size) return std::fill(reflections, reflections + size, 0.0);
  double* coefficients = gram_[size];
  solve_upper(gram_, size, coefficients);
  for (Index j = p; j < size; ++j) coefficients[j] = -coefficients[j];
  to_reflections_within(coefficients, p, ar_modulus, reflections);
  to_reflections_within(coefficients + p, q, ma_modulus, reflections + p);
}

Starts::Starts(const Likelihood& likelihood, const Order& largest)
    : likelihood_(likelihood),
      rho_(likelihood.autocorrelations(
          std::max(regular_lags(likelihood.size(), largest),
                   largest.period * seasonal_lags(likelihood.size(), largest)),
          largest.constant)),
      regular_(every(rho_, 1, regular_lags(likelihood.size(), largest)), likelihood.size(),
               largest.p, largest.q),
      seasonal_(every(rho_, largest.period, seasonal_lags(likelihood.size(), largest)),
                likelihood.size(), largest.P, largest.Q) {}

Point Starts::at(const Order& order) const {
  Point point(order.coefficients() + 1, likelihood_.start_mean(order.constant));
  // A long series is quick only while the MA part fades within its lagged sums.
  regular_.write(order.p, order.q, 0.999, likelihood_.is_long() ? 0.94 : 0.97, point.data());
  seasonal_.write(order.P, order.Q, 0.99, 0.9, point.data() + order.p + order.q);
  return point;
}

}  // namespace armaid

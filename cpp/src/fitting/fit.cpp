#include "armaid/model/fit.hpp"

#include <algorithm>
#include <cmath>

#include "estimation/hannan_rissanen.hpp"
#include "estimation/regression_fit.hpp"
#include "estimation/standard_errors.hpp"

namespace armaid {
namespace {

// The likelihood of a mixed model often has a maximum for each place where a pair of its roots can
// nearly cancel, and one with an MA root on the unit circle. So the optimiser starts there too.
std::vector<Point> starting_points(const Likelihood& likelihood, const Order& order) {
  constexpr Index kAmple = 200000;  // values, from which the first start is close enough
  constexpr double kRoot = 0.9;     // inverse roots near the circle, but off its flat bound
  // Reflection coefficients of a complex pair with that modulus, at a low or a high frequency.
  constexpr double kPairCosine = 0.7, kPairSecond = -0.8;

  const Point estimates = StartingValues(likelihood, order).at(order);
  if (order.q + order.Q == 0 || likelihood.size() > kAmple) return {estimates};
  Point white_noise(order.coefficients() + 1);
  white_noise.back() = estimates.back();
  std::vector<Point> points{estimates, white_noise};
  if (likelihood.is_long()) return points;

  const Index ar = 0, ma = order.p;
  const Index seasonal_ar = ma + order.q, seasonal_ma = seasonal_ar + order.P;
  for (const double root : {kRoot, -kRoot}) {
    if (order.q) {
      Point& real_pair = points.emplace_back(white_noise);
      real_pair[ma] = root;
      if (order.p) real_pair[ar] = root;
    }
    if (order.P && order.Q) {
      Point& seasonal_pair = points.emplace_back(estimates);
      seasonal_pair[seasonal_ar] = root;
      seasonal_pair[seasonal_ma] = kRoot * root;
    }
    if (order.p > 1 && order.q > 1) {
      Point& complex_pairs = points.emplace_back(white_noise);
      for (const Index first : {ar, ma}) {
        complex_pairs[first] = kPairCosine * root;
        complex_pairs[first + 1] = kPairSecond;
      }
    }
  }
  return points;
}

void require_length(const Series& x, Index observed, const Fit& planned) {
  const Order& order = planned.order;
  const Index conditioned = planned.method == Method::css ? order.p + order.period * order.P : 0;
  const Index reach = std::max({order.p, order.q, order.P + order.Q ? order.period : 0});
  const Index needed =
      order.differencing().lost() + std::max(conditioned + planned.parameters(), reach) + 1;
  if (observed < needed) {
    x.reject(concat("is too short: this order needs at least ", needed,
                    " observations, but it has ", observed,
                    "; pass a longer series or lower the order."));
  }
}

std::vector<Index> checked_places(std::vector<Index> held, const Order& order) {
  std::ranges::sort(held);
  held.erase(std::unique(held.begin(), held.end()), held.end());
  if (!held.empty() && (held.front() < 0 || held.back() >= order.coefficients())) {
    throw std::invalid_argument(concat("A held coefficient lies outside the order's ",
                                       order.coefficients(), "; count their places from 0."));
  }
  return held;
}

Fit fit_plain(const Series& x, const Order& order, const FitOptions& options) {
  Likelihood likelihood(x, order.differencing(), options.method, options.threads);
  if (likelihood.is_constant() && order.coefficients()) {
    x.reject(concat("is constant", order.d + order.D ? " after differencing" : "",
                    ", so no AR or MA coefficient can be estimated; set p, q, P and Q to 0."));
  }
  if (order.constant ? likelihood.is_constant() : likelihood.is_zero())
    return exact_fit(likelihood, order);

  Optimiser optimiser(likelihood);
  Optimum best;
  for (Point& start : starting_points(likelihood, order)) {
    Optimum optimum = optimiser.minimise(order, std::move(start));
    if (optimum.is_better_than(best)) best = std::move(optimum);
  }
  if (best.termination == Termination::failed) reject_unbounded_likelihood(x);
  return fit_with_errors(likelihood, order, best);
}

Fit fit_with_regression(const Response& y, const Fit& planned, int threads) {
  const Order& order = planned.order;
  RegressionLikelihood regression(y, planned.design, order, planned.method, threads);
  regression.reject_redundant_column();
  if (regression.is_exact()) {
    if (order.coefficients() == 0) return exact_fit(y, regression, order);
    y.values.reject(
        "is explained exactly by its regressors and its constant, so no AR or MA coefficient can "
        "be estimated; set p, q, P and Q to 0.");
  }
  const std::vector<double> errors = regression.errors();
  const Likelihood likelihood(errors, order.differencing(), planned.method, threads);
  std::vector<Point> starts{Point(order.coefficients() + 1)};
  if (!likelihood.is_constant()) starts = starting_points(likelihood, order);
  if (!planned.held.empty()) starts.emplace_back(order.coefficients() + 1);
  return fit_regression(y, regression, order, starts, planned.held);
}

}  // namespace

double penalty(Criterion criterion, Index parameters, Index n) {
  const double count = parameters + 1.0;
  if (criterion == Criterion::bic) return count * std::log(n);
  if (criterion == Criterion::aic) return 2 * count;
  return n > count + 1 ? 2 * count * n / (n - count - 1) : kInfinity;
}

double penalty(Criterion criterion, const Order& order, Index n) {
  return penalty(criterion, order.parameters(), n);
}

Fit fit(const Series& x, const Order& order, const FitOptions& options) {
  const Index observed = validate(x.trimmed(), options.missing).observed;
  Fit planned{.order = order,
              .method = options.method,
              .design = options.design,
              .held = checked_places(options.held, order)};
  planned.design.regressors = std::ssize(options.regressors);
  const Response y(x, planned.design.power, options.regressors);
  require_length(x, observed, planned);
  if (planned.design.columns() || !planned.held.empty())
    return fit_with_regression(y, planned, options.threads);
  Fit result = fit_plain(y.values, order, options);
  result.design.power = y.power;
  return result;
}

}  // namespace armaid

#include "armaid/model/fit.hpp"

#include <algorithm>

#include "estimation/hannan_rissanen.hpp"
#include "estimation/regression_fit.hpp"
#include "estimation/standard_errors.hpp"

namespace armaid {
namespace {

// The likelihood of a mixed model often has a peak for each place where a pair of its roots can
// nearly cancel, and one with an MA root on the unit circle. So the climb starts from those too.
std::vector<Point> starting_points(const Likelihood& likelihood, const Order& order) {
  const StartingValues starts(likelihood, order);
  std::vector<Point> points{starts.at(order)};
  constexpr Index kAmple = 200000;  // values, from which the first start is close enough
  if (order.q + order.Q == 0 || likelihood.size() > kAmple) return points;
  Point plain(order.coefficients() + 1);
  plain.back() = points[0].back();
  points.push_back(plain);
  if (likelihood.is_long()) return points;
  const Index seasonal = order.p + order.q;
  for (const double root : {0.9, -0.9}) {
    if (order.q) {
      points.push_back(plain);
      points.back()[order.p] = root;
      if (order.p) points.back()[0] = root;
    }
    if (order.P && order.Q) {
      points.push_back(points[0]);
      points.back()[seasonal] = root;
      points.back()[seasonal + order.P] = 0.9 * root;
    }
    if (order.p > 1 && order.q > 1) {
      points.push_back(plain);
      for (const Index first : {Index{0}, order.p}) {
        points.back()[first] = 0.7 * root;
        points.back()[first + 1] = -0.8;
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
    if (optimum.value.deviance < best.value.deviance - 1e-6) best = std::move(optimum);
  }
  if (best.termination == Termination::failed) reject_unbounded_likelihood(x);
  return fit_at(likelihood, order, best);
}

Fit fit_whole(const Response& y, const Fit& planned, int threads) {
  const Order& order = planned.order;
  RegressionLikelihood regression(y, planned.design, order, planned.method, threads);
  regression.reject_redundant_column();
  if (regression.is_exact()) {
    if (order.coefficients() == 0) return exact_fit(y, regression, order);
    y.values.reject(
        "is explained exactly by its regressors and its constant, so no AR or MA coefficient can "
        "be "
        "estimated; set p, q, P and Q to 0.");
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
    return fit_whole(y, planned, options.threads);
  Fit result = fit_plain(y.values, order, options);
  result.design.power = y.power;
  return result;
}

}  // namespace armaid

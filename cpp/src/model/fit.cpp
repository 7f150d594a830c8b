#include "armaid/model/fit.hpp"

#include "model/estimates.hpp"
#include "model/starts.hpp"

namespace armaid {
namespace {

// The likelihood of a mixed model often has a peak for each place where a pair of its roots can
// nearly cancel, and one with an MA root on the unit circle. So the climb starts from those too.
std::vector<Point> starting_points(const Likelihood& likelihood, const Order& order) {
  const Starts starts(likelihood, order);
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

}  // namespace

double penalty(Criterion criterion, const Order& order, Index n) {
  const double count = order.parameters() + 1.0;
  if (criterion == Criterion::bic) return count * std::log(n);
  if (criterion == Criterion::aic) return 2 * count;
  return n > count + 1 ? 2 * count * n / (n - count - 1) : kInfinity;
}

Fit fit(const Series& untrimmed, const Order& order, const FitOptions& options) {
  const Series x = untrimmed.trimmed();
  const Index observed = validate(x, options.missing).observed;
  const Index conditioned = options.method == Method::css ? order.p + order.period * order.P : 0;
  const Index needed =
      order.differencing().lost() +
      std::max(conditioned + order.parameters(), order.P + order.Q ? order.period : 0) + 1;
  if (observed < needed) {
    x.reject(concat("is too short: this order needs at least ", needed,
                    " observations, but it has ", observed,
                    "; pass a longer series or lower the order."));
  }
  Likelihood likelihood(x, order.differencing(), options.method, options.threads);
  if (likelihood.is_constant() && order.coefficients()) {
    x.reject(concat("is constant", order.d + order.D ? " after differencing" : "",
                    ", so no AR or MA coefficient can be estimated; set p, q, P and Q to 0."));
  }
  if (order.constant ? likelihood.is_constant() : likelihood.is_zero())
    return exact_fit(likelihood, order);

  Optimiser optimiser(likelihood);
  Peak best;
  for (Point& start : starting_points(likelihood, order)) {
    Peak peak = optimiser.climb(order, std::move(start));
    if (peak.slope.deviance < best.slope.deviance - 1e-6) best = std::move(peak);
  }
  if (best.outcome == Outcome::failed) {
    x.reject(
        "has no finite likelihood at this order: it follows the model exactly or is far from "
        "stationary; difference it, or lower the order.");
  }
  return fit_at(likelihood, order, best);
}

}  // namespace armaid

#include "armaid/select/box_cox.hpp"

#include <algorithm>
#include <numeric>

#include "correlation/durbin.hpp"
#include "estimation/optimiser.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

constexpr Index kMostMlOrder = 12;

struct ArFit {
  Index order = 0;
  double log_variance = kUndefined;
};

ArFit best_autoregression(const Vector& y, Index max_order, bool yule_walker) {
  ArFit best;
  if (!std::ranges::all_of(y, [](double value) { return std::isfinite(value); })) return best;
  Likelihood likelihood(y, {}, Method::ml, 1);
  if (likelihood.is_constant()) return best;
  Optimiser optimiser(likelihood);
  const Vector rho = likelihood.autocorrelations(max_order, true);
  const double n = static_cast<double>(y.size());
  Durbin<double> fit{rho.data()};
  Point start{0};
  double least = kInfinity;
  for (Index p = 0; p <= max_order && (p == 0 || fit.advance()); ++p) {
    if (p) start.insert(start.end() - 1, fit.ar.back());
    const ValueAndGradient at =
        yule_walker
            ? ValueAndGradient{n * std::log(fit.variance), fit.variance * n / (n - p - 1), 0, {}}
            : optimiser.minimise({.p = p, .constant = true}, start, {1e-9}).value;
    if (at.deviance + 2 * p < least) {
      least = at.deviance + 2 * p;
      best = {p, std::log(at.variance) + 2 * std::log(likelihood.units())};
    }
  }
  return best;
}

Vector logarithms(const Series& x) {
  survey(x);
  Vector logs = x.to_vector();
  for (Index t = 0; t < x.size; ++t) {
    if (logs[t] <= 0)
      x.reject(concat("is ", logs[t], " at position ", x.origin + t,
                      ", but Box-Cox needs positive values; add a constant first."));
    logs[t] = std::log(logs[t]);
  }
  return logs;
}

Vector powered(Vector logs, double power) {
  for (double& value : logs) value = power ? std::expm1(power * value) / power : value;
  return logs;
}

}  // namespace

BoxCoxProfile box_cox_profile(const Series& untrimmed, Values powers, bool yule_walker,
                              int threads) {
  const Series x = untrimmed.at_least(8);
  const Survey facts = validate(x, Missing::raise);
  // The powers are taken about the geometric mean, where they keep their digits in any units.
  Vector logs = logarithms(x);
  const double n = static_cast<double>(x.size),
               centre = std::accumulate(logs.begin(), logs.end(), 0.0) / n;
  for (double& value : logs) value -= centre;
  const Index most = yule_walker ? static_cast<Index>(10 * std::log10(n)) : kMostMlOrder;
  const ArFit of_logs = best_autoregression(logs, std::min(most, x.size / 2 - 1), yule_walker);
  if (std::isnan(of_logs.log_variance)) x.reject_constant(facts.mean);

  BoxCoxProfile profile{Vector(powers.size()), std::vector<Index>(powers.size())};
  parallel_for(std::ssize(powers), x.size < 1000 ? 1 : threads, [&](Index i) {
    const ArFit best = best_autoregression(powered(logs, powers[i]), of_logs.order, yule_walker);
    profile.loglik[i] = -n * (best.log_variance / 2 + centre - std::log1p(facts.highest));
    profile.orders[i] = best.order;
  });
  return profile;
}

std::vector<double> box_cox_transform(const Series& x, double power) {
  return powered(logarithms(x), power);
}

}  // namespace armaid

// Gaussian maximum likelihood for seasonal ARIMA models, in time linear in the length.
#pragma once

#include "armaid/correlation/filter.hpp"
#include "armaid/correlation/source.hpp"
#include "armaid/model/design.hpp"

namespace armaid {

struct Order {
  Index p = 0, d = 0, q = 0, P = 0, D = 0, Q = 0, period = 0;
  bool constant = false;  // a mean for the differenced series

  Index coefficients() const { return p + q + P + Q; }
  Index parameters() const { return coefficients() + constant; }  // without σ²
  Differencing differencing() const { return {d, D, period}; }
  bool operator==(const Order&) const = default;
};

// css conditions on the first p + period × P differences, and sets earlier errors to zero.
enum class Method { ml, css };

enum class Criterion { aic, aicc, bic };

// What the criterion adds to -2 log L, counting σ² as a parameter.
double penalty(Criterion criterion, const Order& order, Index n);
double penalty(Criterion criterion, Index parameters, Index n);

// A coefficient's place counts through ar, ma, seasonal_ar, seasonal_ma, the mean if the order has
// a constant, the design's columns, and then b and a of each transfer function.
struct Coefficient {
  Index place;
  double value;
};

// Why an optimiser stopped before it had converged. With `gaps_filled` it never started on the true
// series: the estimates are those for random draws in its gaps, with their exact likelihood.
enum class Shortfall { none, out_of_steps, no_descent, cost_limit, gaps_filled };

struct Fit {
  Order order{};
  Method method = Method::ml;
  Arma model{};  // of the differenced series; sigma2 is 0 if the fit is exact
  // Of ar, ma, seasonal_ar, seasonal_ma and the mean. NaN where the Hessian is not definite.
  std::vector<double> errors{};
  double loglik = 0;
  Index n = 0;  // terms in the likelihood
  bool converged = true;

  // With a power, `model` and `loglik` are of g(y).
  Design design{};
  std::vector<double> beta{}, beta_errors{};  // one for each of the design's columns
  std::vector<Index> held{};                  // as in FitOptions; their errors are 0
  std::vector<Index> fixed{};                 // the places of FitOptions::fixed; likewise

  // Of the estimates, row by row, in the order of their places. Empty if the fit is exact.
  std::vector<double> covariance{};

  Shortfall shortfall = Shortfall::none;  // where the fit has not converged, and that is known

  std::vector<double> transfer_errors{};  // of b and a, for one transfer function after another

  Index places() const {
    return order.parameters() + design.columns() + design.transfer_coefficients();
  }
  // Those that were estimated, without σ².
  Index parameters() const { return places() - std::ssize(held) - std::ssize(fixed); }
  // Each unseen value is charged the 1 that it takes off -2 log L on average. Under css the
  // likelihood is scaled to all the differences, so that orders compare alike in any unit.
  double score(Criterion criterion) const {
    if (loglik == kInfinity) return -kInfinity;
    const Index given = method == Method::css ? order.p + order.period * order.P : 0;
    const double scaled_loglik = given ? loglik * (n + given) / n : loglik;
    return penalty(criterion, parameters(), n + given) + design.unseen_values() - 2 * scaled_loglik;
  }
};

struct FitOptions {
  Method method = Method::ml;
  Missing missing = Missing::raise;
  int threads = 0;
  Design design{};  // its count of regressors is taken from those below
  Regressors regressors{};
  // Coefficients held at zero, by their places in ar, ma, seasonal_ar and seasonal_ma end to end.
  std::vector<Index> held{};
  std::vector<Coefficient> fixed{};  // at these values, and not estimated
  // One more start for the optimiser. The AR and MA coefficients that it leaves out start at zero.
  std::vector<Coefficient> start{};
};

// The result is stationary and invertible. It is the best optimum that the models nested in the
// order lead to.
Fit fit(const Series& x, const Order& order, const FitOptions& options = {});

}  // namespace armaid

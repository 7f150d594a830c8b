#include "armaid/model/order_table.hpp"

#include "fitting/estimator.hpp"
#include "orders/unit_roots.hpp"

namespace armaid {

std::vector<OrderCell> order_table(const Series& x, const Order& largest, Criterion criterion,
                                   const FitOptions& options) {
  if (options.method != Method::ml || !options.held.empty() || !options.fixed.empty()) {
    throw std::invalid_argument(
        "A table of orders takes no held or fixed coefficients, nor the method css; leave them "
        "out.");
  }
  const Fit planned = planned_fit(x, largest, options);
  const Response y(x, planned.design.power, options.regressors);
  Estimator estimator(y, planned, options.threads);
  if (estimator.exact()) return {{.score = -kInfinity, .on_circle = false, .converged = true}};

  NestedFits fits = estimator.nested_fits();
  std::vector<OrderCell> cells;
  for (Index p = 0; p <= largest.p; ++p) {
    for (Index q = 0; q <= largest.q; ++q) {
      const Order order = with_regular(largest, p, q);
      const Optimum& optimum = fits.at(order);
      const bool has_failed = optimum.termination == Termination::failed;
      cells.push_back(
          {.score = has_failed ? kUndefined : estimator.scores_at(order, optimum).score(criterion),
           .on_circle = has_root_on_circle(optimum.point, order),
           .converged = optimum.termination == Termination::converged});
    }
  }
  return cells;
}

}  // namespace armaid

#include "armaid/model/intervals.hpp"
#include "orders/inverse_roots.hpp"
#include "orders/unit_roots.hpp"

namespace armaid {
namespace {

bool has_cancelling_roots(const Point& point, const Order& order) {
  constexpr double kNegligibleLoss = 0.01;  // of the variance, without the pair
  const auto cancels = [](Values reflections, Index p, Index q) {
    return p && q && InverseRoots(reflections, p, q).cancel_nearest_pair() < kNegligibleLoss;
  };
  return cancels(point, order.p, order.q) ||
         cancels(Values(point).subspan(order.p + order.q), order.P, order.Q);
}

std::string_view cause_and_remedy(const Fit& fit) {
  const Point point = point_of(fit.model);
  if (!is_inside(point, fit.order) || has_root_on_circle(point, fit.order)) {
    return "a root lies on the unit circle, where the likelihood has no ordinary maximum; check "
           "the "
           "differences, or lower the order";
  }
  if (has_cancelling_roots(point, fit.order))
    return "an AR and an MA root nearly cancel, so the data cannot tell them apart; lower both "
           "orders";
  if (!fit.converged) return "the optimiser did not reach a maximum; lower the order";
  return "the likelihood is flat in some direction; lower the order";
}

}  // namespace

std::string why_errors_are_undefined(const Fit& fit) {
  return concat("Standard errors are undefined, since ", cause_and_remedy(fit), ".");
}

}  // namespace armaid

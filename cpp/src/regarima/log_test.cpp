#include "regarima/log_test.hpp"

namespace armaid {

double log_gain(const Response& logs, const Fit& of_levels, const Fit& of_logs) {
  const Index lost = of_logs.order.differencing().lost();
  const double mean_log = survey(logs.values.slice(lost, logs.values.size - lost)).mean;
  return 2 * (of_logs.loglik - of_logs.n * mean_log - of_levels.loglik);
}

double log_gain(const Response& levels, const Response& logs, const PreliminaryFit& preliminary,
                double tolerance) {
  const Fit& fit = preliminary.fit;
  const bool is_of_logs = fit.design.power.has_value();
  const PreliminaryFit other =
      refit(is_of_logs ? levels : logs, fit.design, fit.order, preliminary.point, tolerance);
  return is_of_logs ? log_gain(logs, other.fit, fit) : log_gain(logs, fit, other.fit);
}

}  // namespace armaid

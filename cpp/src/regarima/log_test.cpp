#include "regarima/log_test.hpp"

namespace armaid {

double log_gain(const Response& levels, const Response& logs, const PreliminaryFit& preliminary,
                double tolerance) {
  const Fit& fit = preliminary.fit;
  const bool is_of_logs = fit.design.power.has_value();
  const Response& other_scale = is_of_logs ? levels : logs;
  const Fit other = refit(other_scale, fit.design, fit.order, preliminary.point, tolerance).fit;
  const Fit& of_logs = is_of_logs ? fit : other;
  const Fit& of_levels = is_of_logs ? other : fit;

  const Index lost = of_logs.order.differencing().lost();
  const double mean_log = survey(logs.values.slice(lost, logs.values.size - lost)).mean;
  return 2 * (of_logs.loglik - of_logs.n * mean_log - of_levels.loglik);
}

}  // namespace armaid

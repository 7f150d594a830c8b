// The point forecast, the standard error and the interval of an outlook.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "armaid/numeric/parallel.hpp"
#include "armaid/select/outlook.hpp"
#include "outlook/intermittent_law.hpp"
#include "outlook/student_component.hpp"

namespace armaid {
namespace {

// Duan's smearing estimate (1983). Student's tails suit an interval, but through the inverse of a
// log they overstate the mean by up to a quarter.
double smeared_mean(const Outlook& outlook, const Component& component, Index step) {
  const StudentComponent law(outlook, component, step);
  if (component.errors.empty()) return bounded(law.value_at(0), outlook);
  const double share = 1.0 / component.errors.size();
  double mean = 0;
  for (const double error : component.errors) mean += share * bounded(law.value_at(error), outlook);
  return mean;
}

void write_means(const Outlook& outlook, Output out) {
  for (Index step = 0; step < std::ssize(out); ++step) {
    double sum = 0, weights = 0;
    for (const Component& component : outlook.components) {
      if (std::isnan(component.centres[step])) continue;
      sum += component.weight * smeared_mean(outlook, component, step);
      weights += component.weight;
    }
    out[step] = bounded(sum / weights, outlook);
    check_interrupt();
  }
}

// A Student variable's exponential has no variance, so its quantiles stand in.
void write_standard_errors(const Outlook& outlook, Output out) {
  const double below_one_sigma = (1 + std::erf(std::numbers::sqrt2 / 2)) / 2;
  std::vector<double> below(out.size());
  quantiles(outlook, 1 - below_one_sigma, below);
  quantiles(outlook, below_one_sigma, out);
  for (std::size_t step = 0; step < out.size(); ++step) out[step] = (out[step] - below[step]) / 2;
}

}  // namespace

void point_forecasts(const Outlook& outlook, PointForecast point, Output out) {
  if (is_intermittent(outlook)) {
    for (Index step = 0; step < std::ssize(out); ++step)
      out[step] = IntermittentLaw(outlook, step).mean();
  } else if (point == PointForecast::mean) {
    write_means(outlook, out);
  } else {
    quantiles(outlook, 0.5, out);
  }
}

void summarise(const Outlook& outlook, const SummaryOptions& options, Output out) {
  const std::size_t steps = out.size() / kSummaryRows;
  const auto row = [&](SummaryRow which) { return out.subspan(which * steps, steps); };
  const double tail = (1 - options.level) / 2;
  point_forecasts(outlook, options.point, row(kPointRow));
  quantiles(outlook, tail, row(kLowerRow));
  quantiles(outlook, 1 - tail, row(kUpperRow));
  if (!is_intermittent(outlook)) return write_standard_errors(outlook, row(kErrorRow));
  for (std::size_t step = 0; step < steps; ++step) {
    const IntermittentLaw law(outlook, step);
    row(kErrorRow)[step] = law.deviation();
    row(kLowerRow)[step] = std::min(row(kLowerRow)[step], law.mean());
    row(kUpperRow)[step] = std::max(row(kUpperRow)[step], law.mean());
  }
}

}  // namespace armaid

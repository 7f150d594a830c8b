// The distribution of each of some values, as a mixture of Student distributions.
#pragma once

#include <optional>

#include "armaid/select/bounds.hpp"

namespace armaid {

// g(y) = centre + scale × a Student variable, with g the Box-Cox power if there is one.
struct Component {
  double weight;
  std::optional<double> power;
  Index freedom;                        // even
  std::vector<double> centres, scales;  // one for each value; a NaN centre has no say
  bool of_odds = false;                 // as in Member
  std::vector<double> errors{};  // a sample of past ones, in units of the scale; for the mean
};

// The range of the series keeps the distribution sensible. Far above it, the inverse of g goes on
// along its tangent and so cannot explode. What would pass a bound lies on it. A series with no
// lower bound and no negative value has the bound 0.
struct Outlook {
  std::vector<Component> components;
  double lowest, highest;
  SeriesBounds bounds{};
  // Only for intermittent demand: past sales, in rising order. The centres are then rates, and each
  // value is zero or one of these.
  std::vector<double> sizes{};
  std::vector<std::string> notes{};  // on the latest values of the series
};

// One for each value, at a probability inside (0, 1). Finite, unless no component has a say.
void quantiles(const Outlook& outlook, double probability, Output out);

// The median has the least absolute error, while means add up over steps and over series.
// Intermittent demand, whose median is mostly zero, gets its mean either way.
enum class PointForecast { median, mean };

void point_forecasts(const Outlook& outlook, PointForecast point, Output out);

struct SummaryOptions {
  double level = 0.95;  // of the interval
  PointForecast point = PointForecast::median;
};

// The standard error is half the width of the central 68.3%, as for a normal variable.
// Intermittent demand has its standard deviation, and an interval that reaches to its mean.
enum SummaryRow : Index { kPointRow, kErrorRow, kLowerRow, kUpperRow, kSummaryRows };

// `out` has those rows, each with an entry for each value.
void summarise(const Outlook& outlook, const SummaryOptions& options, Output out);

}  // namespace armaid

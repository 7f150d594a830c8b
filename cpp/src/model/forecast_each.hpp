// Forecasts from many models at once. Those with the same differences share a pass of the filter,
// with one in each vector lane.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

struct ForecastTask {
  Values z;          // those with as many gaps have them in the same places
  const Fit* arima;  // without a design, and by maximum likelihood
  bool needs_residuals;
};

struct ModelForecast {
  std::vector<double> means, errors;  // as `forecast` gives them
  std::vector<double> residuals;      // by position, scaled to variance σ²; NaN where there is none
};

// The series are of one length.
std::vector<ModelForecast> forecast_each(std::span<const ForecastTask> tasks, Index horizon,
                                         int threads = 1);

}  // namespace armaid

// Forecasts from rolling origins, scored against what followed.
#pragma once

#include "armaid/select/many.hpp"
#include "armaid/select/outlook.hpp"

namespace armaid {

// The last window ends with the series, and each other one starts `step` before the next.
struct BacktestPlan {
  Index horizon = 1, windows = 5;
  Index step = 0;     // 0 for the horizon, or less if the first origin would lose half the series
  bool refit = true;  // or choose the members, and their coefficients, at the first origin alone
  double level = 0.95;
  PointForecast point = PointForecast::median;  // what `Backtest::median` holds, and is scored
  // With an order, each window has its fit in place of a mixture. The options then give only the
  // Box-Cox power and the season of the naive forecast, and the point forecast is the median.
  std::optional<Order> order{};
  std::vector<Index> held{};  // of that order, as in FitOptions
};

// Errors are divided by the seasonal naive forecast's mean error before their origin. Values that
// are missing count for nothing, and a score of none is NaN.
struct BacktestScores {
  double mase, naive_mase, coverage;
  double msis;  // the interval's width, plus 2 / (1 - level) times any miss
};

// Windows come oldest first, for one series after another. Those of a series that failed are NaN.
struct Backtest {
  std::vector<Index> origins;  // of each window: the count of positions before it
  std::vector<double> scales;  // of each window
  std::vector<double> actual, median, lower, upper, naive;  // of each step of each window
  BacktestScores overall;
  std::vector<BacktestScores> by_step, by_series;
  Reasons reasons;
};

// A forecast sees nothing of its series from its origin on. It is given the regressors' future.
Backtest backtest(const Panel& panel, const PanelOptions& options, const BacktestPlan& plan,
                  std::atomic<Index>* done = nullptr, Thrown* thrown = nullptr);

}  // namespace armaid

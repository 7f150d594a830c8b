#include "model/forecast_each.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "armaid/numeric/parallel.hpp"
#include "kalman/likelihood_kernel.hpp"
#include "polynomial/theoretical.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

// Idle lanes would only crowd a long state out of the cache.
Simd widest_for(Index models) {
  if (models == 1) return Simd::scalar;
  return models <= 4 ? Simd::avx2 : Simd::avx512;
}

ModelForecast forecast_of(const ForecastTask& task, Index start, Values predictions,
                          Values variances, Index horizon) {
  ModelForecast found{.means = Vector(predictions.end() - horizon, predictions.end()),
                      .errors = {},
                      .residuals = {}};
  const double sigma = std::sqrt(task.arima->model.sigma2);
  found.errors.reserve(horizon);
  for (const double variance : variances.last(horizon))
    found.errors.push_back(std::sqrt(variance) * sigma);
  if (!task.needs_residuals) return found;
  found.residuals.assign(task.z.size(), kUndefined);
  for (Index t = start; t < std::ssize(task.z); ++t)
    found.residuals[t] = (task.z[t] - predictions[t - start]) / std::sqrt(variances[t - start]);
  return found;
}

void forecast_group(std::span<const ForecastTask> tasks, const std::vector<Index>& group,
                    Index horizon, std::vector<ModelForecast>& found) {
  const ForecastTask& leader = tasks[group[0]];
  const Differencing by = leader.arima->order.differencing();
  const Series whole = leader.z;
  const Index start = whole.trimmed().origin;  // gaps at the end are time that has passed
  const Index size = whole.slice(start, whole.size - start).at_least(by.lost() + 1, false).size;

  std::vector<Vector> storage;
  storage.reserve(4 * group.size());
  std::vector<PredictionTask> lanes;
  for (const Index place : group) {
    const ForecastTask& task = tasks[place];
    const Vector& ar = storage.emplace_back(ar_polynomial(task.arima->model));
    const Vector& ma = storage.emplace_back(ma_polynomial(task.arima->model));
    const Index first = task.needs_residuals ? 0 : size;
    lanes.push_back({.model = {.ar = ar.data(),
                               .ma = ma.data(),
                               .p = std::ssize(ar),
                               .q = std::ssize(ma),
                               .mean = task.arima->model.mean},
                     .values = task.z.data() + start,
                     .first = first,
                     .predictions = storage.emplace_back(size + horizon - first).data(),
                     .variances = storage.emplace_back(size + horizon - first).data()});
  }
  const Vector differencing = by.coefficients();
  const Observations gaps{.values = lanes[0].values,
                          .size = size,
                          .conditional = false,
                          .gaps = true,
                          .differencing = differencing.data(),
                          .lost = by.lost()};
  kernels<LikelihoodKernels>(widest_for(std::ssize(lanes)))
      .predict(gaps, lanes.data(), std::ssize(lanes), horizon);

  for (std::size_t i = 0; i < group.size(); ++i) {
    const std::size_t count = size + horizon - lanes[i].first;
    found[group[i]] = forecast_of(tasks[group[i]], start, {lanes[i].predictions, count},
                                  {lanes[i].variances, count}, horizon);
  }
}

}  // namespace

std::vector<ModelForecast> forecast_each(std::span<const ForecastTask> tasks, Index horizon,
                                         int threads) {
  std::map<std::tuple<Index, Index, Index, Index>, std::vector<Index>> groups;
  for (Index place = 0; place < std::ssize(tasks); ++place) {
    const Order& order = tasks[place].arima->order;
    const Index gaps =
        std::ranges::count_if(tasks[place].z, [](double value) { return std::isnan(value); });
    groups[{order.d, order.D, order.period, gaps}].push_back(place);
  }
  std::vector<ModelForecast> found(tasks.size());
  parallel_for(std::ssize(groups), threads, [&](Index i) {
    forecast_group(tasks, std::next(groups.begin(), i)->second, horizon, found);
  });
  return found;
}

}  // namespace armaid

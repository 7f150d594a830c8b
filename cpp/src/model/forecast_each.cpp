#include "model/forecast_each.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "armaid/numeric/parallel.hpp"
#include "model/prediction.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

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
  const Series seen = from_first_value(leader.z, by.lost());

  std::vector<Vector> storage;
  storage.reserve(2 * group.size());
  std::vector<Prediction> wanted;
  wanted.reserve(group.size());
  for (const Index place : group) {
    const ForecastTask& task = tasks[place];
    const Index first = task.needs_residuals ? 0 : seen.size;
    const Index count = seen.size + horizon - first;
    wanted.push_back({.model = &task.arima->model,
                      .values = task.z.last(seen.size),
                      .first = first,
                      .predictions = storage.emplace_back(count),
                      .variances = storage.emplace_back(count)});
  }
  predict(wanted, by, Method::ml);

  for (std::size_t i = 0; i < group.size(); ++i) {
    found[group[i]] = forecast_of(tasks[group[i]], seen.origin, wanted[i].predictions,
                                  wanted[i].variances, horizon);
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

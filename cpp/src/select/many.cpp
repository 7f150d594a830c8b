#include "armaid/select/many.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "armaid/model/forecast.hpp"
#include "armaid/numeric/parallel.hpp"

namespace armaid {
namespace {

constexpr Index Order::* kCounts[] = {&Order::p, &Order::d, &Order::q,     &Order::P,
                                      &Order::D, &Order::Q, &Order::period};

void write_row(const Fit& fit, Criterion criterion, Output row) {
  for (Index field = kP; field <= kPeriod; ++field)
    row[field] = static_cast<double>(fit.order.*kCounts[field]);
  row[kConstant] = fit.order.constant;
  row[kMean] = fit.model.mean;
  row[kSigma2] = fit.model.sigma2;
  row[kLoglik] = fit.loglik;
  row[kScore] = fit.score(criterion);
  row[kTerms] = static_cast<double>(fit.n);
  row[kConverged] = fit.converged;
  auto next = row.begin() + kFitFields;
  for (const auto* part :
       {&fit.model.ar, &fit.model.ma, &fit.model.seasonal_ar, &fit.model.seasonal_ma})
    next = std::ranges::copy(*part, next).out;
}

Fit read_row(Values row) {
  Fit fit;
  for (Index field = kP; field <= kPeriod; ++field)
    fit.order.*kCounts[field] = static_cast<Index>(row[field]);
  auto next = row.begin() + kFitFields;
  const auto take = [&](Index count) { return next += count, std::vector(next - count, next); };
  const Order& o = fit.order;
  fit.model = {take(o.p), take(o.q), take(o.P), take(o.Q), o.period, row[kSigma2], row[kMean]};
  return fit;
}

}  // namespace

std::map<Index, std::string> identify_many(const Panel& panel, const IdentifyOptions& options,
                                           std::span<const Index> periods, Output rows,
                                           std::atomic<Index>* done) {
  const Index width = fit_row_width(options);
  std::map<Index, std::string> reasons;
  std::mutex mutex;
  parallel_for(panel.count, options.threads, [&](Index index) {
    const Output row = rows.subspan(index * width, width);
    std::ranges::fill(row, kUndefined);
    IdentifyOptions own = options;
    if (!periods.empty() && periods[index]) own.period = periods[index];
    Series series = panel[index];
    series.name = "the series";
    series.row = -1;
    try {
      write_row(identify(series, own).fit, options.criterion, row);
    } catch (const std::invalid_argument& error) {
      const std::lock_guard lock(mutex);
      reasons[index] = error.what();
    }
    if (done) ++*done;
  });
  return reasons;
}

void forecast_many(const Panel& panel, Values rows, int threads, Output means, Output errors) {
  if (panel.count == 0) return;
  const Index width = std::ssize(rows) / panel.count, horizon = std::ssize(means) / panel.count;
  parallel_for(panel.count, threads, [&](Index index) {
    const Values row = rows.subspan(index * width, width);
    const Output mean = means.subspan(index * horizon, horizon),
                 error = errors.subspan(index * horizon, horizon);
    if (std::isnan(row[kP])) {
      std::ranges::fill(mean, kUndefined);
      std::ranges::fill(error, kUndefined);
    } else {
      forecast(panel[index].trimmed(), read_row(row), mean, error);
    }
  });
}

}  // namespace armaid

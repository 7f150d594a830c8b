// The inner loop of STL (Cleveland, Cleveland, McRae and Terpenning 1990), run twice.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "armaid/select/seasonality.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

constexpr Index kSeasonalWindow = 11, kMostPeriods = 64;

Index next_odd(double value) { return static_cast<Index>(std::ceil(value)) | 1; }

// A local mean or line with tricube weights, at a position that may lie just outside y.
double loess_at(Values y, Index at, Index window, bool line) {
  const Index size = std::ssize(y), count = std::min(window, size),
              first = std::clamp(at - window / 2, Index{0}, size - count);
  const double per_radius =
      1.0 / (std::max(at - first, first + count - 1 - at) + (window - count) / 2);
  double total = 0, offsets = 0, spread = 0, values = 0, moment = 0;
  for (Index t = first; t < first + count; ++t) {
    const double offset = static_cast<double>(t - at), u = std::fabs(offset) * per_radius,
                 v = 1 - u * u * u, weight = v * v * v;
    total += weight;
    offsets += weight * offset;
    spread += weight * offset * offset;
    values += weight * y[t];
    moment += weight * offset * y[t];
  }
  const double determinant = total * spread - offsets * offsets;
  return line && determinant > 1e-9 * total * total
             ? (spread * values - offsets * moment) / determinant
             : values / total;
}

// Local lines, fitted at every tenth of the window and joined.
Vector smoothed(Values y, Index window) {
  const Index size = std::ssize(y), jump = (window + 9) / 10;
  Vector result(size, loess_at(y, 0, window, true));
  for (Index from = 0, to; from < size - 1; from = to) {
    to = std::min(from + jump, size - 1);
    const double slope = (loess_at(y, to, window, true) - result[from]) / (to - from);
    for (Index t = from + 1; t <= to; ++t) result[t] = result[t - 1] + slope;
  }
  return result;
}

Vector moving_average(Vector y, Index window) {
  double sum = std::accumulate(y.begin(), y.begin() + window - 1, 0.0);
  for (Index t = 0; t + window <= std::ssize(y); ++t) {
    sum += y[t + window - 1];
    const double average = sum / window;
    sum -= y[t];
    y[t] = average;
  }
  y.resize(y.size() - window + 1);
  return y;
}

Vector seasonal_part(const Vector& detrended, Index period) {
  const Index size = std::ssize(detrended);
  Vector cycles(size + 2 * period), season;
  for (Index phase = 0; phase < period; ++phase, season.clear()) {
    for (Index t = phase; t < size; t += period) season.push_back(detrended[t]);
    for (Index i = -1; i <= std::ssize(season); ++i)
      cycles[(i + 1) * period + phase] = loess_at(season, i, kSeasonalWindow, false);
  }
  Vector seasonal = smoothed(
      moving_average(moving_average(moving_average(cycles, period), period), 3), period | 1);
  for (Index t = 0; t < size; ++t) seasonal[t] = cycles[t + period] - seasonal[t];
  return seasonal;
}

Vector minus(Vector a, const Vector& b) {
  std::ranges::transform(a, b, a.begin(), std::minus{});
  return a;
}

double squares_about_mean(const Vector& y) {
  const double mean = std::accumulate(y.begin(), y.end(), 0.0) / y.size();
  return std::accumulate(y.begin(), y.end(), 0.0,
                         [&](double sum, double v) { return sum + (v - mean) * (v - mean); });
}

}  // namespace

double seasonal_strength(Values all, Index period) {
  const Values last = all.last(std::min<std::size_t>(all.size(), kMostPeriods * period));
  const Vector x = minus({last.begin(), last.end()}, Vector(last.size(), last[0]));
  Vector detrended = x, seasonal;
  for (int round = 0; round < 2; ++round) {
    seasonal = seasonal_part(detrended, period);
    detrended = minus(
        x, smoothed(minus(x, seasonal), next_odd(1.5 * period / (1 - 1.5 / kSeasonalWindow))));
  }
  const double total = squares_about_mean(detrended);
  if (!(total > 1e-20 * squares_about_mean(x))) return 0;  // a line leaves only rounding
  return std::max(0.0, 1 - squares_about_mean(minus(detrended, seasonal)) / total);
}

}  // namespace armaid

#include "seasonality/multiple_periods.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "armaid/select/seasonality.hpp"
#include "model/design_matrix.hpp"
#include "numeric/blas.hpp"
#include "numeric/columns.hpp"
#include "regarima/differencing_tests.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

constexpr Index kMostValuesSeen = 8192;

// Whether two waves drift less than a third of a cycle apart over n values.
bool are_alike(double a, double b, Index n) { return std::fabs(n / a - n / b) < 0.3; }

// Whether the ACF of x climbs back steeply, and at some lag other than `period`.
bool echoes_elsewhere(Values all, Index period) {
  constexpr double kSteep = 0.7;
  const Values last = all.last(std::min<Index>(std::ssize(all), kMostValuesSeen));
  const Survey facts = survey(last);
  if (facts.highest - facts.lowest < 1e-12) return false;
  Vector x(last.begin(), last.end());
  for (double& value : x) value -= facts.mean;
  const double squares = inner(x, x);
  Vector rho(std::min<Index>(std::ssize(x) / 3, kLongestFoundPeriod) + 1);
  for (std::size_t lag = 1; lag < rho.size(); ++lag)
    rho[lag] = inner(Values(x).subspan(lag), x) / squares;
  double trough = 1, highest = 0, at_period = 0;
  for (Index lag = 1; lag < std::ssize(rho); ++lag) {
    trough = std::min(trough, rho[lag]);
    if (rho[lag] > kSteep / 2) highest = std::max(highest, rho[lag] - trough);
    if (lag == period) at_period = rho[lag] - trough;
  }
  return highest > kSteep && at_period < highest / 2;
}

// The divisor of a long period that holds most of its shape, as a day does in a week of hours.
std::optional<Index> inner_period(const Vector& x, Index period) {
  constexpr Index kLong = 60;
  const auto score = [&](Index divisor) {
    const Vector changes = difference(seasonally_adjusted(x, divisor), {.d = 1});
    return x.size() * std::log(inner(changes, changes) + 1e-20) + divisor * std::log(x.size());
  };
  Index best = 1;
  double least = score(1);
  for (Index divisor = 2; period > kLong && 3 * divisor <= period; ++divisor) {
    const double found = period % divisor ? kInfinity : score(divisor);
    if (!(found < least)) continue;
    least = found;
    best = divisor;
  }
  return best > 1 ? std::optional(best) : std::nullopt;
}

// The period of the largest wave beyond `shorter`, about a line. `find_period` looks at
// differences, in which a slow wave is faint. A week of days or a year of days is named as such.
std::optional<double> slow_period(Values all, double shorter) {
  constexpr double kLeastCycles = 2.5, kMostCycles = 64, kStep = 0.1, kYear = 365.25;
  const Index n = std::min<Index>(std::ssize(all), kMostValuesSeen);
  const Values last = all.last(n);
  Columns columns(4, n);
  const Output x = columns[0], line = columns[1], sine = columns[2], cosine = columns[3];
  const double mean = survey(last).mean;
  for (Index t = 0; t < n; ++t) {
    x[t] = last[t] - mean;
    line[t] = t - (n - 1) / 2.0;
  }
  subtract(x, inner(x, line) / inner(line, line), line);
  std::optional<double> best;
  double most = 0;
  for (double cycles = kLeastCycles; cycles < std::min(kMostCycles, n / (2 * shorter));
       cycles += kStep) {
    write_harmonic(cycles / n, 0, sine, cosine);
    const double amplitude = std::hypot(inner(x, sine), inner(x, cosine));
    if (!(amplitude > most)) continue;
    most = amplitude;
    best = n / cycles;
  }
  if (!best) return {};
  for (const double usual : {7 * shorter, kYear}) {
    if (are_alike(*best, usual, n)) return usual;
  }
  return std::round(*best);
}

}  // namespace

Vector seasonally_adjusted(Vector x, Index period) {
  Vector sums(period), counts(period);
  double window = std::accumulate(x.begin(), x.begin() + period - 1, 0.0);
  for (Index first = 0; first + period <= std::ssize(x); ++first) {
    const Index middle = first + period / 2;
    window += x[first + period - 1];
    sums[middle % period] += x[middle] - window / period;
    counts[middle % period] += 1;
    window -= x[first];
  }
  for (Index t = 0; t < std::ssize(x); ++t) x[t] -= sums[t % period] / counts[t % period];
  return x;
}

bool is_strong(const Vector& x, Index period) {
  const Index size = std::ssize(x);
  return size > 2 * period && seasonal_strength(x, period) > strong_season(size, period);
}

std::optional<Index> unexpected_period(const Vector& x, Values proposed) {
  const auto customary = static_cast<Index>(std::lround(proposed[0]));
  if (!echoes_elsewhere(x, customary) && !echoes_elsewhere(difference(x, {.d = 1}), customary))
    return {};
  const Period found = find_period(x);
  const auto is_found = [&](double period) { return are_alike(period, found.length, x.size()); };
  if (!found.repeats || customary % found.length == 0 || std::ranges::any_of(proposed, is_found))
    return {};
  return is_strong(x, found.length) ? std::optional(found.length) : std::nullopt;
}

// Each is sought in what the ones before it leave.
Vector found_periods(Vector x) {
  constexpr std::size_t kMost = 3;
  Vector periods;
  while (periods.size() < kMost) {
    const Period found = find_period(x);
    const double length = static_cast<double>(found.length);
    if (found.length == 1 || std::ranges::find(periods, length) != periods.end()) break;
    if (found.repeats || periods.empty()) periods.push_back(length);
    if (!found.repeats) break;
    if (const auto divisor = inner_period(x, found.length)) periods.push_back(*divisor);
    x = seasonally_adjusted(std::move(x), found.length);
  }
  if (periods.empty()) periods.push_back(1);
  if (const auto slow = slow_period(x, std::max(std::ranges::max(periods), 2.0)))
    periods.push_back(*slow);
  return periods;
}

}  // namespace armaid

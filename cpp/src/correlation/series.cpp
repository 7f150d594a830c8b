#include "armaid/correlation/series.hpp"

#include <algorithm>
#include <cmath>

#include "armaid/numeric/parallel.hpp"
#include "numeric/double_double.hpp"

namespace armaid {
namespace {

std::string subject_of(const Series& x) {
  return x.row < 0 ? std::string(x.name) : concat("series ", x.row, " of ", x.name);
}

}  // namespace

SeriesError::SeriesError(const std::string& name, const std::string& fault)
    : std::invalid_argument(concat(name, " ", fault)), subject(name), complaint(fault) {}

MissingValueError::MissingValueError(const std::string& name, Index gap)
    : SeriesError(name,
                  concat("has a missing value (NaN) at position ", gap,
                         "; fill it in, or pass missing=\"skip\" where the function takes it.")),
      position(gap) {}

UnpairedLagError::UnpairedLagError(const std::string& name, Index lag)
    : SeriesError(name, concat("has no complete pair of values at lag ", lag,
                               "; ask for fewer lags or fill gaps.")) {}

Series Series::trimmed() const {
  Index first = 0, end = size;
  while (first < end && std::isnan((*this)[first])) ++first;
  while (first < end && std::isnan((*this)[end - 1])) --end;
  return slice(first, end - first);
}

Series Series::at_least(Index length, bool trim) const {
  const Series seen = trim ? trimmed() : *this;
  if (seen.size < length) {
    reject(concat("is too short: this needs at least ", length, " observations, but it has ",
                  seen.size, "; pass a longer series or ask for less."));
  }
  return seen;
}

std::vector<double> Series::to_vector() const {
  const auto copy = [&](const auto* from) { return std::vector<double>(from, from + size); };
  return single ? copy(static_cast<const float*>(data)) : copy(static_cast<const double*>(data));
}

void Series::reject(const std::string& complaint) const {
  throw SeriesError(subject_of(*this), complaint);
}

void Series::reject_gap(Index position) const {
  throw MissingValueError(subject_of(*this), origin + position);
}

void Series::reject_unpaired_lag(Index lag) const {
  throw UnpairedLagError(subject_of(*this), lag);
}

void Series::reject_constant(double value) const {
  reject(concat("is constant (every value is ", value,
                "), so it has no autocorrelations; pass a series that varies."));
}

double Survey::scale() const {
  return std::ldexp(1.0, -std::ilogb(std::max({-lowest, highest, 0x1p-1000})));
}

Survey survey(const Series& x) {
  constexpr Index kBlock = 1024;
  Survey seen;
  DoubleDouble total;         // scaled down so that it cannot overflow
  double unscaled_total = 0;  // serves where scaling would underflow
  for (Index begin = 0; begin < x.size; begin += kBlock) {
    if (begin % (kBlock * kBlock) == kBlock) check_interrupt();
    double sum = 0;
    for (Index t = begin; t < std::min(begin + kBlock, x.size); ++t) {
      const double value = x[t];
      if (std::isfinite(value)) {
        ++seen.observed;
        seen.lowest = std::min(seen.lowest, value);
        seen.highest = std::max(seen.highest, value);
        sum += value * 0x1p-64;
        unscaled_total += value;
      } else if (std::isinf(value)) {
        x.reject(concat("has an infinite value (", value, ") at position ", x.origin + t,
                        "; correct it, or mark it as missing with NaN."));
      } else if (seen.first_gap < 0) {
        seen.first_gap = t;
      }
    }
    total += sum;
  }
  if (seen.observed) {
    const bool tiny = std::max(-seen.lowest, seen.highest) < 0x1p-800;
    const double count = static_cast<double>(seen.observed);
    const double mean = tiny ? unscaled_total / count : total.hi / count * 0x1p64;
    seen.mean = std::clamp(mean, seen.lowest, seen.highest);
  }
  return seen;
}

Survey validate(const Series& x, Missing missing) {
  const Survey seen = survey(x);
  if (seen.observed == 0) x.reject("is empty or all missing; pass a series with values.");
  if (seen.first_gap >= 0 && missing == Missing::raise) x.reject_gap(seen.first_gap);
  return seen;
}

}  // namespace armaid

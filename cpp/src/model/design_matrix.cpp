#include "model/design_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/calendar_effects.hpp"

namespace armaid {

Index Design::columns() const {
  Index count = regressors + calendar.working_days + calendar.easter + std::ssize(outliers);
  for (const FourierSeason& season : seasons) count += 2 * std::ssize(season.harmonics);
  return count;
}

double transformed(double y, std::optional<double> power) {
  if (!power) return y;
  return *power == 0 ? std::log(y) : std::expm1(*power * std::log(y)) / *power;
}

double untransformed(double z, std::optional<double> power) {
  if (!power) return z;
  if (*power == 0) return std::exp(z);
  const double excess = std::max(*power * z, -1.0);
  return std::exp(std::log1p(excess) / *power);
}

std::vector<double> transformed(const Series& x, std::optional<double> power) {
  std::vector<double> values = x.to_vector();
  for (Index t = 0; power && t < x.size; ++t) {
    const double value = values[t];
    values[t] = transformed(value, power);
    if (std::isfinite(values[t]) || !std::isfinite(value)) continue;
    const char* remedy = value > 0 ? "is out of range; rescale the series"
                                   : "needs positive values; add a constant to the series";
    const std::string name = *power == 0 ? "the log" : concat("the power ", *power);
    x.reject(concat("is ", value, " at position ", x.origin + t, ", but ", name, " ", remedy,
                    ", or leave out transform."));
  }
  return values;
}

void check_regressors(Regressors regressors, const Series& x, Index horizon) {
  if (std::ssize(regressors) > kMostRegressors) {
    throw std::invalid_argument(concat(regressors.size(), " regressors are past the limit of ",
                                       kMostRegressors, "; pass fewer."));
  }
  for (const Series& column : regressors) {
    if (column.size != x.size + horizon) {
      column.reject(concat("has ", column.size, " values, but ", x.size + horizon,
                           " are needed; pass one for each value of the series",
                           horizon ? " and each step ahead." : "."));
    }
    for (Index t = 0; t < column.size; ++t) {
      if (std::isfinite(column[t]) || (t < x.size && std::isnan(x[t]))) continue;
      const std::string place =
          t < x.size ? concat("position ", t) : concat("step ", t - x.size + 1, " ahead");
      const char* fault = std::isnan(column[t]) ? "blank" : "infinite";
      column.reject(concat("is ", fault, " at ", place, "; fill in a number there."));
    }
  }
}

std::vector<Series> first_rows(Regressors regressors, Index count) {
  std::vector<Series> columns;
  for (const Series& column : regressors) columns.push_back(column.slice(0, count));
  return columns;
}

void write_constant(const Differencing& by, Output column) {
  std::ranges::fill(column.first(by.lost()), 0.0);
  std::ranges::fill(column.subspan(by.lost()), 1.0);
  for (Index round = 0; round < by.d + by.D; ++round) {
    const Index lag = round < by.d ? 1 : by.period;
    for (Index t = lag; t < std::ssize(column); ++t) column[t] += column[t - lag];
  }
}

double persistence(OutlierKind kind) {
  if (kind == OutlierKind::decay) return kDecay;
  return kind == OutlierKind::shift ? 1 : 0;
}

void write_outlier(const Outlier& outlier, Index first, Output column) {
  constexpr double kFaded = 1e-30;
  const double kept = persistence(outlier.kind);
  std::ranges::fill(column, 0.0);
  const Index start = std::max<Index>(outlier.position - first, 0);
  double effect = std::pow(kept, static_cast<double>(start + first - outlier.position));
  for (Index t = start; t < std::ssize(column) && effect > kFaded; ++t) {
    column[t] = effect;
    effect *= kept;
  }
}

// Rotations are far cheaper than sines, and a block is too short for their rounding to grow.
void write_harmonic(double frequency, Index first, Output sine, Output cosine) {
  constexpr Index kBlock = 128;
  constexpr double kTurn = 2 * std::numbers::pi;
  const double step_sine = std::sin(kTurn * frequency), step_cosine = std::cos(kTurn * frequency);
  for (Index t = 0; t < std::ssize(sine); ++t) {
    if (t % kBlock == 0) {
      const double angle = kTurn * std::fmod(frequency * static_cast<double>(first + t), 1.0);
      sine[t] = std::sin(angle);
      cosine[t] = std::cos(angle);
    } else {
      sine[t] = sine[t - 1] * step_cosine + cosine[t - 1] * step_sine;
      cosine[t] = cosine[t - 1] * step_cosine - sine[t - 1] * step_sine;
    }
  }
}

void write_columns(const Design& design, Regressors regressors, Index first, Index length,
                   double* columns) {
  if (std::ssize(regressors) != design.regressors) {
    throw std::invalid_argument(concat("The model has ", design.regressors, " regressors, but ",
                                       regressors.size(), " were given; pass each of them."));
  }
  const auto next_column = [&] {
    const Output column(columns, length);
    columns += length;
    return column;
  };
  for (const Series& regressor : regressors) {
    const Output column = next_column();
    for (Index t = 0; t < length; ++t) column[t] = regressor[first + t];
  }
  const CalendarEffects& calendar = design.calendar;
  if (calendar.working_days) write_working_days(calendar.months, first, next_column());
  if (calendar.easter) write_easter(calendar.months, first, next_column());
  for (const FourierSeason& season : design.seasons) {
    for (const Index harmonic : season.harmonics) {
      const Output sine = next_column();
      write_harmonic(harmonic / season.period, first, sine, next_column());
    }
  }
  for (const Outlier& outlier : design.outliers) write_outlier(outlier, first, next_column());
}

std::string column_name(const Design& design, Regressors regressors, Index column) {
  if (column < design.regressors) return std::string(regressors[column].name);
  const Index outlier = column - (design.columns() - std::ssize(design.outliers));
  if (outlier >= 0) return concat("The outlier at position ", design.outliers[outlier].position);
  const Index effects = design.calendar.working_days + design.calendar.easter;
  return column < design.regressors + effects ? "A calendar effect" : "A Fourier term";
}

Response::Response(const Series& x, std::optional<double> transform, Regressors inputs)
    : values(x.trimmed()), first(values.origin - x.origin), power(transform), regressors(inputs) {
  check_regressors(regressors, x, 0);
  if (!power) return;
  storage_ = transformed(values, power);
  values.data = storage_.data();
  values.single = false;
}

}  // namespace armaid

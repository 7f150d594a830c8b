#include "model/design_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "model/calendar_effects.hpp"
#include "model/calendar_places.hpp"
#include "numeric/blas.hpp"

namespace armaid {

namespace {

// `place` counts through the harmonics of all the seasons. A season goes with its last one.
void erase_harmonic(std::vector<FourierSeason>& seasons, Index place) {
  auto season = seasons.begin();
  for (; place >= std::ssize(season->harmonics); ++season) place -= std::ssize(season->harmonics);
  season->harmonics.erase(season->harmonics.begin() + place);
  if (season->harmonics.empty()) seasons.erase(season);
}

// These two add some terms to the `effect` from position `first` on, and take them out of the
// design. An episode may have hundreds of spikes, which need no column each.
void move_last_spikes(Design& design, std::vector<double>& beta, Index first, Output effect) {
  while (!design.outliers.empty() && design.outliers.back().kind == OutlierKind::spike) {
    const Index place = design.outliers.back().position - first;
    if (place >= 0 && place < std::ssize(effect)) effect[place] += beta.back();
    design.outliers.pop_back();
    beta.pop_back();
  }
}

// One cycle of a whole period serves for all.
void move_whole_seasons(Design& design, std::vector<double>& beta, Index first, Output effect) {
  auto next = beta.begin() + first_harmonic_column(design);
  for (auto season = design.seasons.begin(); season != design.seasons.end();) {
    const Index period = std::llround(season->period);
    const auto end = next + 2 * std::ssize(season->harmonics);
    if (period != season->period || period >= std::ssize(effect)) {
      next = end;
      ++season;
      continue;
    }
    const std::vector<double> cycle =
        effect_of({.seasons = {*season}}, {next, end}, {}, first % period, period);
    for (Index start = 0; start < std::ssize(effect); start += period) {
      const Index count = std::min<Index>(period, std::ssize(effect) - start);
      for (Index t = 0; t < count; ++t) effect[start + t] += cycle[t];
    }
    next = beta.erase(next, end);
    season = design.seasons.erase(season);
  }
}

}  // namespace

Index Design::columns() const {
  Index count = regressors + calendar.working_days + calendar.easter + std::ssize(recurrences) +
                std::ssize(outliers);
  for (const FourierSeason& season : seasons) count += 2 * std::ssize(season.harmonics);
  return count;
}

void integrate(const Differencing& by, Output values) {
  for (Index round = 0; round < by.d + by.D; ++round) {
    const Index lag = round < by.d ? 1 : by.period;
    for (Index t = lag; t < std::ssize(values); ++t) values[t] += values[t - lag];
  }
}

void write_constant(const Differencing& by, Output column) {
  std::ranges::fill(column.first(by.lost()), 0.0);
  std::ranges::fill(column.subspan(by.lost()), 1.0);
  integrate(by, column);
}

double persistence(OutlierKind kind) {
  if (kind == OutlierKind::decay) return kDecay;
  return kind == OutlierKind::shift ? 1 : 0;
}

void write_outlier(const Outlier& outlier, Index first, Output column) {
  constexpr double kNegligible = 1e-30;
  const double kept = persistence(outlier.kind);
  std::ranges::fill(column, 0.0);
  const Index start = std::max<Index>(outlier.position - first, 0);
  double effect = std::pow(kept, static_cast<double>(start + first - outlier.position));
  for (Index t = start; t < std::ssize(column) && effect > kNegligible; ++t) {
    column[t] = effect;
    effect *= kept;
  }
}

// Rotations are far cheaper than sines, and a block has too few in a row for their rounding to
// grow. Past its first values, each is of the one a stride before, so that many go at once.
void write_harmonic(double frequency, Index first, Output sine, Output cosine) {
  constexpr Index kStride = 32, kBlock = 128 * kStride;
  const auto turn_at = [&](Index t) {
    return std::polar(1.0, 2 * std::numbers::pi * std::fmod(frequency * static_cast<double>(t), 1));
  };
  const std::complex<double> step = turn_at(1), stride = turn_at(kStride);
  for (Index start = 0; start < std::ssize(sine); start += kBlock) {
    const Index count = std::min<Index>(kBlock, std::ssize(sine) - start);
    const std::complex<double> turn = turn_at(first + start);
    sine[start] = turn.imag();
    cosine[start] = turn.real();
    for (Index t = start + 1; t < start + std::min(kStride, count); ++t) {
      sine[t] = sine[t - 1] * step.real() + cosine[t - 1] * step.imag();
      cosine[t] = cosine[t - 1] * step.real() - sine[t - 1] * step.imag();
    }
    continue_rotation(sine.subspan(start, count), cosine.subspan(start, count), kStride,
                      stride.real(), stride.imag());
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
  for (const Recurrence& recurrence : design.recurrences) {
    const Output column = next_column();
    std::ranges::fill(column, 0.0);
    for (const Index t : occurrences(design.dates, recurrence, first, length))
      column[t - first] = 1;
  }
  for (const Outlier& outlier : design.outliers) write_outlier(outlier, first, next_column());
}

std::vector<double> effect_of(const Design& design, Values beta, Regressors regressors, Index first,
                              Index length) {
  constexpr Index kBlock = 1024;  // positions whose columns are held at once
  if (std::ssize(beta) != design.columns())
    throw std::invalid_argument("The fit needs a coefficient for each column of its design.");
  for (const Series& column : regressors) column.at_least(first + length, false);
  std::vector<double> effect(length), weights(beta.begin(), beta.end());
  Design dense = design;
  move_last_spikes(dense, weights, first, effect);
  move_whole_seasons(dense, weights, first, effect);
  const Index width = dense.columns();
  std::vector<double> columns(std::min(kBlock, length) * width);
  for (Index done = 0; done < length; done += kBlock) {
    const Index count = std::min(kBlock, length - done);
    write_columns(dense, regressors, first + done, count, columns.data());
    for (Index j = 0; j < width; ++j)
      subtract(Output(effect).subspan(done, count), -weights[j],
               Values(columns).subspan(j * count));
  }
  return effect;
}

Index first_harmonic_column(const Design& design) {
  return design.regressors + design.calendar.working_days + design.calendar.easter;
}

Index first_outlier_column(const Design& design) {
  return design.columns() - std::ssize(design.outliers);
}

Design without_column(Design design, Index column) {
  if (column >= first_outlier_column(design)) {
    design.outliers.erase(design.outliers.begin() + (column - first_outlier_column(design)));
  } else if (column >= first_harmonic_column(design)) {
    erase_harmonic(design.seasons, (column - first_harmonic_column(design)) / 2);
  } else if (column == design.regressors && design.calendar.working_days) {
    design.calendar.working_days = false;
  } else {
    design.calendar.easter = false;
  }
  return design;
}

std::string column_name(const Design& design, Regressors regressors, Index column) {
  if (column < design.regressors) return std::string(regressors[column].name);
  if (column < first_harmonic_column(design)) return "A calendar effect";
  if (column < first_outlier_column(design)) return "A Fourier term";
  const Outlier& outlier = design.outliers[column - first_outlier_column(design)];
  return concat("The outlier at position ", outlier.position);
}

}  // namespace armaid

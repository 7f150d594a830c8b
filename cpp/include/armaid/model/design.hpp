// What a model has besides its ARIMA part:  g(y[t]) = x[t]'β + z[t],  with z a seasonal ARIMA.
//
// Positions count from the first value of the series as it was passed, missing or not.
#pragma once

#include <optional>

#include "armaid/correlation/series.hpp"

namespace armaid {

inline constexpr Index kMostRegressors = 100, kMostOutliers = 50;

// The caller's columns of x, each as long as the series; for a forecast, longer by the horizon.
// Errors call each by its `name`.
using Regressors = std::span<const Series>;

// One value; every value from then on; a shock that fades by kDecay a step.
enum class OutlierKind { spike, shift, decay };
inline constexpr double kDecay = 0.7;

struct Outlier {
  OutlierKind kind;
  Index position;
  bool operator==(const Outlier&) const = default;
};

// The sine and then the cosine of 2π k t / period, for each k of `harmonics`.
struct FourierSeason {
  double period;
  std::vector<Index> harmonics;  // each below period / 2
};

// The dates of a monthly or quarterly series.
struct Months {
  Index year, month;  // in which the first value's span begins; January is 1
  Index step;         // 1 or 3
};

struct CalendarEffects {
  Months months{};
  bool working_days = false;  // Mondays to Fridays, less 5/2 of the Saturdays and Sundays
  bool easter = false;        // the share of the six days before Easter, less its long-run mean
};

// The columns of x come in the order of these fields.
struct Design {
  std::optional<double> power{};  // g is (y^power - 1) / power, or log y at 0; y itself if empty
  Index regressors = 0;
  CalendarEffects calendar{};
  std::vector<FourierSeason> seasons{};
  std::vector<Outlier> outliers{};

  Index columns() const;
  bool is_plain() const { return !power && columns() == 0; }
};

// g and its inverse. Past the end of g's range, the inverse gives 0 or infinity.
double transformed(double y, std::optional<double> power);
double untransformed(double z, std::optional<double> power);

}  // namespace armaid

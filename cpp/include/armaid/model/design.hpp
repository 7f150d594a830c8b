// What a model has besides its ARIMA part:  g(y[t]) = x[t]'β + z[t],  with z a seasonal ARIMA.
// A regressor may act through a transfer function instead. It is then called an input.
//
// Positions count from the first value of the series as it was passed, missing or not.
#pragma once

#include <compare>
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

// The dates of a series of weeks, days or shorter steps: the times of its first values, and the
// `cycle` after which they come again. All are in seconds, on the wall clock and from 1970.
struct Dates {
  std::vector<Index> times;
  Index cycle = 0;
};

// The first week of a year is that of ISO 8601, and starts on a Monday.
enum class Anchor { month_start, month_end, easter, first_week };

// To which step a day without one passes its effect.
enum class Roll { none, forward, backward };

// A day of each month, quarter or year: `offset` days from the anchor, and then on to a `weekday`.
struct CalendarPlace {
  Anchor anchor = Anchor::month_start;
  Index month = 0, every = 1;  // the first month, from 0, and the months from one to the next
  Index offset = 0;
  Index weekday = 0;  // Monday is 1, and 0 is any
  Roll roll = Roll::none;
  auto operator<=>(const CalendarPlace&) const = default;
};

// Its column is 1 at that `step` of the day, counted from 0, whenever the place comes round.
struct Recurrence {
  CalendarPlace place;
  Index step = 0;
  double spread = 0;  // the standard deviation of its effect, from one time to the next
};

// The delay of a transfer function, and the degrees of its numerator (s) and denominator (r).
struct TransferOrder {
  Index delay = 0, s = 0, r = 0;
  auto operator<=>(const TransferOrder&) const = default;
};

// The response u to an input x, which is added to g(y) in place of a term x[t] β:
//   u[t] + a[0] u[t-1] + ... + a[r-1] u[t-r] = b[0] x[t-delay] + ... + b[s] x[t-delay-s].
// Its first values depend on the input's unseen past, so they are estimated.
struct Transfer {
  Index input = 0;  // its place among the regressors, whose β is held at zero
  Index delay = 0;
  std::vector<double> b{}, a{};
  Index first = 0;                // the position at which the response starts
  std::vector<double> initial{};  // the response from there, until the recursion takes over

  TransferOrder order() const { return {delay, std::ssize(b) - 1, std::ssize(a)}; }
};

// The columns of x come in the order of these fields, except that the outliers are last.
struct Design {
  std::optional<double> power{};  // g is (y^power - 1) / power, or log y at 0; y itself if empty
  Index regressors = 0;
  CalendarEffects calendar{};
  std::vector<FourierSeason> seasons{};
  std::vector<Outlier> outliers{};
  std::vector<Recurrence> recurrences{};  // only the members of a mixture have any
  Dates dates{};                          // for those
  std::vector<Transfer> transfers{};      // only the fits of armaid/transfer have any

  Index columns() const;
  Index transfer_coefficients() const;
  // How many values were estimated for the response to the inputs' unseen past.
  Index unseen_values() const;
  bool is_plain() const { return !power && columns() == 0; }
};

// g and its inverse. Past the end of g's range, the inverse gives 0 or infinity.
double transformed(double y, std::optional<double> power);
double untransformed(double z, std::optional<double> power);

}  // namespace armaid

// Which of a series' seasons is the ARIMA's, and which are Fourier terms.
#pragma once

#include <optional>

#include "armaid/numeric/types.hpp"

namespace armaid {

struct Seasons {
  std::optional<Index> period{};  // the ARIMA's: 1 for none, empty if it is still to be found
  std::string reason{};           // what decided that
  std::vector<double> fourier_periods{};  // the shortest first
  bool fourier_given = false;             // by the caller, so that each keeps a harmonic

  // Of both kinds, the shortest first.
  std::vector<double> all_periods() const;
};

// Each must be 1, for none, or a finite 2 or more.
void require_valid_periods(Values periods);

// Whether it is a year of quarters, months or weeks, rather than a week of days or a day of hours.
bool is_yearly(double period);

// The shortest whole period is the ARIMA's.
Seasons assign_roles(std::vector<double> periods);

}  // namespace armaid

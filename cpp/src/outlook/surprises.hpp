// Values among the latest that lie far from what a model expected. If the series has come back
// since, they happened once. If not, it is too soon to say whether the jump will last.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

// For how many steps a jump stays in doubt, in a series of `size` values with these seasons.
Index steps_of_doubt(Values periods, Index size);

// One member's view of a series. Places count from the first of z.
struct MemberView {
  std::vector<double> z;  // the series less the member's effects
  Fit arima;              // of z
  Values periods;
  // Each of these has an entry for each place, and goes on through the steps ahead.
  Values effects;
  const std::vector<bool>& is_seasonal_zero;
  bool falls_in_proportion;  // as the levels of a series that cannot be negative do
};

struct Surprises {
  std::vector<Index> passed;  // the places of the values that happened once
  std::optional<Index> jump;  // where the run that has not ended began
};

// Those that start at the place `from` or later. The `residuals` are the view's, by place.
Surprises find_surprises(MemberView view, std::vector<double> residuals, Index from);

// For a series of `size` places.
std::vector<std::string> notes_on(const Surprises& surprises, Index size);

struct Reading {
  double chance;
  std::vector<double> means, errors;  // of z, at the steps ahead
};

// One in which the jump passes, and one in which it is a shift of the level.
std::vector<Reading> readings_of_jump(const MemberView& view, Index jump, Index horizon);

}  // namespace armaid

#include "seasonality/season_roles.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "seasonality/tuning.hpp"

namespace armaid {

std::vector<double> Seasons::all_periods() const {
  std::vector<double> all = fourier_periods;
  if (period.value_or(1) > 1) all.push_back(static_cast<double>(*period));
  std::ranges::sort(all);
  return all;
}

void require_valid_periods(Values periods) {
  for (const double period : periods) {
    if (period == 1 || (period >= 2 && period < kInfinity)) continue;
    throw std::invalid_argument(concat("A period of ", period, " is no season; pass 2 or more."));
  }
}

bool is_yearly(double period) {
  constexpr Index kStepsInYear[] = {4, 12, 52};
  return std::ranges::count(kStepsInYear, std::llround(period)) > 0;
}

Seasons assign_roles(std::vector<double> periods) {
  std::ranges::sort(periods);
  periods.erase(std::unique(periods.begin(), periods.end()), periods.end());
  std::erase(periods, 1.0);
  const auto suits_arima = [](double period) {
    return period == std::round(period) && period <= kLongestArimaPeriod;
  };
  Seasons seasons{.period = 1};
  if (const auto own = std::ranges::find_if(periods, suits_arima); own != periods.end()) {
    seasons.period = std::llround(*own);
    periods.erase(own);
  }
  seasons.fourier_periods = std::move(periods);
  return seasons;
}

}  // namespace armaid

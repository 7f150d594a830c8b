// The spectrum of a long series' lagged sums, which spares a likelihood its passes over the series.
//
// Sums of a sharp series would lose the digits of its innovations. So a short autoregression, the
// pilot, first flattens the series, and the spectrum of what it leaves is divided by its gain.
#pragma once

#include <map>

#include "estimation/parameters.hpp"
#include "estimation/standardised_series.hpp"
#include "sums/fourier_grid.hpp"

namespace armaid {

class SummedSpectrum {
 public:
  explicit SummedSpectrum(const StandardisedSeries& series) : series_(series) {}

  // A spectrum with enough lags for each of the points, which lie end to end. It is null where the
  // filter must run over the whole series.
  const Spectrum* for_points(const Order& order, Values points);

 private:
  struct Resolution {
    FourierGrid grid;
    std::vector<double> power{}, errors{};
    Spectrum view{};
  };

  Index most_lags() const;
  Index lags_needed(const Order& order, Values points) const;
  void choose_pilot();
  void sum_lags(Index lags);
  const Spectrum& at_resolution(Index lags);

  const StandardisedSeries& series_;
  std::optional<std::vector<double>> pilot_;  // its coefficients, once they have been chosen
  std::vector<double> products_;              // of the series under the pilot
  std::map<Index, Resolution> resolutions_;   // by their lags
  int passes_for_want_of_lags_ = 0;
};

}  // namespace armaid

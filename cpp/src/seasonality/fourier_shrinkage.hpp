// Seasonal shapes for forecasting: Fourier terms that favour recent cycles and shrink with noise.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

struct SeasonalShape {
  FourierSeason season;
  std::vector<double> beta;    // of the sine and the cosine of each harmonic
  std::vector<double> values;  // their sum, at each position of the series
};

// z is trimmed, starts at position `first` and spans two periods or more. It may have gaps.
// Harmonics that are multiples of `skipped_multiple` are left out, as those of a shorter season.
SeasonalShape seasonal_shape(Values z, Index first, double period, Index skipped_multiple = 0);

}  // namespace armaid

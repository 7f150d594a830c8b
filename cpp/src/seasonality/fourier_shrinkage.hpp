// Seasonal shapes for forecasting: Fourier terms that favour recent cycles and shrink with noise.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

struct Shape {
  FourierSeason season;
  std::vector<double> beta;    // of the sine and the cosine of each harmonic
  std::vector<double> values;  // their sum, at each position of the series
};

// z is trimmed, starts at position `first` and spans two periods or more. It may have gaps.
// Harmonics that are multiples of `spared` are left out, as those of a shorter season.
Shape seasonal_shape(Values z, Index first, double period, Index spared = 0);

}  // namespace armaid

// The ways in which the members of a mixture carry the seasons.
#pragma once

#include "armaid/correlation/series.hpp"

namespace armaid {

struct SeasonalForm {
  Index period = 0;            // the ARIMA's, or 0
  Index D = 0;                 // seasonal differences
  std::vector<double> shapes;  // the periods that have Fourier terms, the shortest first
};

// Every season as a shape; and a difference at each whole period, with the longer ones as shapes
// and without them. The periods come shortest first.
std::vector<SeasonalForm> seasonal_forms(const std::vector<double>& periods, const Series& y);

}  // namespace armaid

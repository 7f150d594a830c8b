// The ways in which the members of a mixture carry the seasons.
#pragma once

#include "armaid/select/identify.hpp"
#include "model/response.hpp"

namespace armaid {

struct SeasonalForm {
  Index period = 0;            // the ARIMA's, or 0
  Index D = 0;                 // seasonal differences
  std::vector<double> shapes;  // the periods that have Fourier terms, the shortest first
};

// Those that the caller, the dates or the data name, and those that custom adds to them, as the
// week to a day of 24 hours. The shortest is first, and each fits the series twice.
std::vector<double> plausible_periods(const Response& y, const IdentifyOptions& options,
                                      std::vector<std::string>& notes);

// Every season as a shape; and a difference at each whole period, with the longer ones as shapes
// and without them.
std::vector<SeasonalForm> seasonal_forms(const std::vector<double>& periods, const Series& y);

}  // namespace armaid

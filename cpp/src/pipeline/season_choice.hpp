// Which seasons a series has, given what the caller and the dates say.
#pragma once

#include "regarima/fourier_terms.hpp"

namespace armaid {

Seasons choose_seasons(const Response& y, const IdentifyOptions& options,
                       std::vector<std::string>& notes);

// The shortest whole period is the ARIMA's.
Seasons shared_out(std::vector<double> periods);

}  // namespace armaid

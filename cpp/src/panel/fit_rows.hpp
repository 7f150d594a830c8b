// A fit as plain doubles, laid out as armaid/select/many.hpp says.
#pragma once

#include "armaid/select/many.hpp"

namespace armaid {

void write_row(const Fit& fit, Criterion criterion, Output row);
Fit read_row(Values row);

std::vector<double> effects_of(const Fit& fit);

}  // namespace armaid

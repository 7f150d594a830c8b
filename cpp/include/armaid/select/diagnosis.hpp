// What can be said of a chosen model beyond what chose it. None of it bears on the choice.
#pragma once

#include "armaid/select/identify.hpp"

namespace armaid {

struct Diagnosis {
  std::vector<Hint> hints;  // the orders that the tables' patterns alone point to
  std::vector<std::string>
      notes;  // on what the model may lack, where the options did not ask for it
};

// Of the fit and the period that `identify` found for x, with these options.
Diagnosis diagnose(const Series& x, const Fit& fit, Index period, const IdentifyOptions& options);

}  // namespace armaid

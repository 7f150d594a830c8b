// A search takes a jump at the end of a series for a spike or for a shift, and cannot know which.
#pragma once

#include "armaid/select/mixture.hpp"

namespace armaid {

// Takes back the members' verdicts, if an outlook would weigh both readings instead. x ends with a
// value, and the mixture is watched.
void reopen_latest_outliers(Mixture& mixture, const Series& x, Regressors regressors);

}  // namespace armaid

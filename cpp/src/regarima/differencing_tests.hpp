// The period, D and d, as the tests choose them.
#pragma once

#include "armaid/select/identify.hpp"
#include "model/response.hpp"
#include "regarima/search_options.hpp"

namespace armaid {

struct TestedDifferencing {
  Differencing differencing;  // its period is 1 for none
  Evidence evidence;
};

// For the regression errors of `effects`, less any difference that would wipe out a regressor.
TestedDifferencing test_differencing(const Response& y, const Fit& effects,
                                     const SearchOptions& options);

}  // namespace armaid

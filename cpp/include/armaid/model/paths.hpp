// Sample paths of a series' future, given its past.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

// The standard normal draws that one path takes.
Index draws_per_path(const Fit& fit, Index horizon);

// A path of `horizon` values for each run of `draws_per_path` draws, one after another and on x's
// own scale. Each step has the law that `forecast` gives it, and the steps have their joint law.
std::vector<double> simulate_future(const Series& x, const Fit& fit, Index horizon, Values draws,
                                    Regressors regressors = {}, int threads = 0);

}  // namespace armaid

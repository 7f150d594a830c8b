// A quick model of a series, under which its seasons, scale and effects can be judged.
#pragma once

#include "regarima/preliminary_fit.hpp"
#include "regarima/search_options.hpp"
#include "seasonality/season_roles.hpp"

namespace armaid {

// Least squares on the regressors, and on every calendar effect and first harmonic to be tried.
PreliminaryFit initial_fit(const Response& y, const Seasons& seasons, const SearchOptions& options);

// Those effects, the differences that the tests choose, and the order that screens best.
PreliminaryFit pilot_fit(const Response& y, const Seasons& seasons, const SearchOptions& options);

// As pilot_fit, where outliers are to be sought. Level shifts make the tests ask for a difference,
// and once they are modelled, every fit of a long series with that difference is slow. So there the
// shifts are found first, and the tests are asked again.
PreliminaryFit pilot_for_outliers(const Response& y, const Seasons& seasons,
                                  const SearchOptions& options);

// As pilot_fit for given effects and differences, and cheaper: the best approximate fit is taken as
// it is, and only β is estimated.
PreliminaryFit approximate_pilot_fit(const Response& y, const Fit& effects, const Differencing& by,
                                     const SearchOptions& options);

}  // namespace armaid

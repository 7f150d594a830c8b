// The statistics of a standardised series that starting values come from. They see its gaps
// interpolated.
#pragma once

#include "estimation/parameters.hpp"
#include "estimation/standardised_series.hpp"

namespace armaid {

// These two are taken about the series' `start_mean`.
std::vector<double> autocorrelations(const StandardisedSeries& z, Index max_lag, bool constant);
std::vector<double> seasonal_autocorrelations(const StandardisedSeries& z, Index period,
                                              Index seasons, bool constant);

// As `start_mean`, but it fades out the ends. Those of a sharp cycle would move the mean by far
// more than the spectrum at frequency zero allows.
double tapered_mean(const StandardisedSeries& z, bool constant);

// Burg's reflection coefficients, about that mean.
std::vector<double> burg_reflections(const StandardisedSeries& z, Index order, bool constant);

// The deviances of the autoregressions of each order from 0 on that have those coefficients.
std::vector<double> autoregression_deviances(const StandardisedSeries& z, Values reflections,
                                             bool constant);

// An autoregression's errors at positions first..first + count - 1, with zeros around the series.
std::vector<double> filtered_part(const StandardisedSeries& z, Values ar, Index first, Index count);

// A model's residuals of the last values, at most so many.
std::vector<double> last_residuals(const StandardisedSeries& z, const Order& order,
                                   const Point& point, Index most);

}  // namespace armaid

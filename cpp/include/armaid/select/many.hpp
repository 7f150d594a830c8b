// Many series in one call, with results as columns.
#pragma once

#include <atomic>
#include <map>

#include "armaid/select/identify.hpp"

namespace armaid {

// A fit as one row of doubles: the fields below, then its coefficients padded with NaN.
// The row of a series that failed is all NaN.
enum FitField : Index {
  kP,
  kD,
  kQ,
  kSeasonalP,
  kSeasonalD,
  kSeasonalQ,
  kPeriod,
  kConstant,
  kMean,
  kSigma2,
  kLoglik,
  kScore,
  kTerms,
  kConverged,
  kFitFields
};

constexpr Index fit_row_width(const IdentifyOptions& options) {
  return kFitFields + options.max_p + options.max_q + options.max_P + options.max_Q;
}

// Fills a row for each series, and returns the reasons for those that failed. `periods` is empty,
// or holds a period for each series, with 0 to follow the options. `done` counts those finished.
std::map<Index, std::string> identify_many(const Panel& panel, const IdentifyOptions& options,
                                           std::span<const Index> periods, Output rows,
                                           std::atomic<Index>* done = nullptr);

// A row of forecasts for each series, NaN for those that failed.
void forecast_many(const Panel& panel, Values rows, int threads, Output means, Output errors);

}  // namespace armaid

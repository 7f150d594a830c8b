// Many series in one call, with results as columns.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <map>

#include "armaid/transfer/identify.hpp"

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

// The rest of a fit, its design and β, as a run of doubles: the fields below, then β, the period of
// each Fourier season, each one's count of harmonics and the harmonics, and each outlier's kind and
// position. A fit with inputs goes on with their places and its transfer functions.
// The run of a plain ARIMA is empty. Stored results hold rows and runs, so only append.
enum EffectField : Index {
  kPower,  // NaN for none
  kRegressorCount,
  kFirstYear,
  kFirstMonth,
  kMonthsAStep,
  kWorkingDays,
  kEaster,
  kSeasonCount,
  kOutlierCount,
  kBetaCount,
  kEffectFields
};

// Adds a run's design and β to a fit. The places of its inputs count from the fit's order.
void read_effects(Values run, Fit& fit);

// Why each series that failed did.
using Reasons = std::map<Index, std::string>;
// What each of them threw, for a caller who tells causes apart by type.
using Thrown = std::map<Index, std::exception_ptr>;

// Each column of `past` is laid out as the panel's values are. Each of `future`, if there are any,
// has the same number of steps for one series after another.
struct PanelRegressors {
  Regressors past{}, future{};
  bool forecasts_blanks = false;  // whether `forecast_many` fills blanks ahead by forecasts
};

// Gets a series without the blanks at its end, and its regressors with their future joined on.
using SeriesTask = std::function<void(Index index, const Series& x, Regressors regressors)>;

// A series whose task throws std::invalid_argument fails alone. `done` counts those finished.
Reasons for_each_series(const Panel& panel, const PanelRegressors& regressors, int threads,
                        const SeriesTask& task, std::atomic<Index>* done = nullptr,
                        Thrown* thrown = nullptr);

// Series i takes distinct[which[i]], or the first if `which` is empty. They may differ only in what
// dates decide: the periods and the calendar.
struct PanelOptions {
  std::vector<IdentifyOptions> distinct;
  std::span<const Index> which{};
  Regressors regressors{};    // laid out as the panel's values are
  TransferSearch transfer{};  // which of them are inputs

  const IdentifyOptions& of(Index series) const {
    return distinct[which.empty() ? 0 : which[series]];
  }
};

struct PanelIdentification {
  Reasons reasons;
  std::vector<double> effects;        // the runs, end to end
  std::vector<Index> effect_offsets;  // one more than there are series
  std::vector<Index> feedback{};      // the series that some input seems to follow
};

// Fills a row for each series.
PanelIdentification identify_many(const Panel& panel, const PanelOptions& options, Output rows,
                                  std::atomic<Index>* done = nullptr, Thrown* thrown = nullptr);

// The same for a given order, where a row needs room only for its coefficients. Of the first
// options it takes `power`, `missing`, `criterion` and `threads`. With `exhaustive` each series has
// the whole search of `fit`, and otherwise a few of its starts.
PanelIdentification fit_many(const Panel& panel, const Order& order, const PanelOptions& options,
                             Output rows, std::atomic<Index>* done = nullptr,
                             Thrown* thrown = nullptr);

// What either of those gave. Without offsets, every fit is a plain ARIMA.
struct PanelFits {
  Values rows, effects{};
  std::span<const Index> effect_offsets{};
};

// Returns the fit of one of `count` series, without standard errors, or nothing if it failed.
std::optional<Fit> unpacked_fit(const PanelFits& fits, Index count, Index series);

// A packed fit has a β of 0 for each regressor that its series left out. This removes those from
// the fit, and returns their places.
std::vector<Index> drop_unused_regressors(Fit& fit);

// Adds the standard errors and the covariance to such a fit of x. Its coefficients do not move.
Fit with_standard_errors(const Series& x, Fit fit, Regressors regressors = {});

// Each has a row for each series. The bounds lie at `deviations` standard errors, and may be empty.
struct PanelForecasts {
  Output means, errors, lower{}, upper{};
  double deviations = 0;
  Output centres{}, scales{};  // the means and errors before any power is undone; may be empty
};

// On the scale of the series. NaN for those that failed before, and those that fail now.
Reasons forecast_many(const Panel& panel, const PanelFits& fits, const PanelRegressors& regressors,
                      int threads, const PanelForecasts& out, Thrown* thrown = nullptr);

// The same two for plain ARIMA models, which a row holds whole. `periods` is empty, or holds a
// period for each series, with 0 to follow the options.
Reasons identify_many(const Panel& panel, const IdentifyOptions& options,
                      std::span<const Index> periods, Output rows,
                      std::atomic<Index>* done = nullptr);
void forecast_many(const Panel& panel, Values rows, int threads, Output means, Output errors);

}  // namespace armaid

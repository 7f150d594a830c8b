// Averaged forecasts of many series in one call.
#pragma once

#include "armaid/select/many.hpp"
#include "armaid/select/outlook.hpp"

namespace armaid {

// `out` has a row of steps for each probability, for one series after another; NaN for a series
// that fails. No mixture outlives its series, so memory grows only with `out`.
Reasons average_many(const Panel& panel, const PanelOptions& options, Regressors future,
                     Values probabilities, Output out, std::atomic<Index>* done = nullptr,
                     Thrown* thrown = nullptr);

// It may be called from several threads at once, each time for another series.
using OutlookReceiver = std::function<void(Index series, Outlook outlook)>;

// The same, with the rows that `summarise` gives. `receive` gets the outlook behind them.
Reasons summarise_many(const Panel& panel, const PanelOptions& options, Regressors future,
                       const SummaryOptions& summary, Output out,
                       std::atomic<Index>* done = nullptr, Thrown* thrown = nullptr,
                       const OutlookReceiver& receive = {});

}  // namespace armaid

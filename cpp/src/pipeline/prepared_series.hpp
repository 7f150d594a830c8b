// The steps that come before any search:
//
//   the values to use → feasible options → seasons → imputation
//
// identify/ goes on from here to the best model, and ensemble/ to a mixture.
#pragma once

#include "armaid/select/identify.hpp"
#include "model/complete_regressors.hpp"
#include "pipeline/ending.hpp"
#include "regarima/usable_regressors.hpp"
#include "seasonality/season_roles.hpp"

namespace armaid {

class PreparedSeries {
 public:
  PreparedSeries(const Series& whole, IdentifyOptions requested, Ending ending);
  PreparedSeries(const PreparedSeries&) = delete;

  Series x;         // the series, with blanks in place of any values that are not used
  Index first = 0;  // the position of the oldest that may be
  Survey facts;     // of x, trimmed

  std::optional<UsableRegressors> usable;  // for an ensemble, which leaves out the others
  IdentifyOptions options;  // those that x can support, with the ARIMA's period if it is known
  Seasons seasons;
  std::optional<Series> imputed;  // x with its gaps filled, if a search should run on that
  std::optional<Fit> pilot;       // or else the model to draw them under, if it should run on draws
  std::vector<std::string> notes;

 private:
  void keep_recent_values(const IdentifyOptions& requested);
  void prepare_gaps(Ending ending);

  std::vector<double> recent_, filled_;
  std::optional<CompleteRegressors> complete_regressors_;
};

}  // namespace armaid

// Forecasts that average over orders, differences, seasonal forms and scales.
//
// Choosing is one step and forecasting another, so a mixture can be run over a longer series, for
// any horizon. That series must start where the first did.
#pragma once

#include "armaid/select/identify.hpp"
#include "armaid/select/outlook.hpp"

namespace armaid {

// The fit has no standard errors, and its σ² allows for the parameters that were estimated.
struct Member {
  Fit fit;
  double weight;
  bool of_odds = false;  // whether the fit is of (y - lower) / (upper - y), by the mixture's bounds
};

struct Mixture {
  std::vector<Member> members;  // the heaviest first; the weights add up to 1
  std::vector<double> periods;  // every season that a member has
  std::vector<std::string> notes;
  Index first = 0;  // the position of the oldest value that bears on it
  SeriesBounds bounds{};

  // The rest say how an outlook reads the series that it is given, which may have grown since.
  bool is_adaptive = false;  // it follows the variance, and seasons of zeros stay zero
  bool is_intermittent = false;
  std::optional<Index> watched_from{};  // it judges any surprise from this position on
};

// Everything is chosen from the data: the log, outliers and every season, with gaps skipped.
IdentifyOptions mixture_options();

// Of the options it reads the periods, the transform, the effects, the bounds, the dates and the
// threads.
Mixture choose_mixture(const Series& x, const IdentifyOptions& options = mixture_options());

// Of the values after the last position of x, missing or not.
Outlook outlook(const Series& x, const Mixture& mixture, Index horizon, Regressors regressors = {},
                int threads = 1);

// Of each value of x, given those before it.
Outlook one_step_outlook(const Series& x, const Mixture& mixture, Regressors regressors = {});

// As those of one model (model/paths.hpp). Each step has the law that `outlook` gives it.
Index draws_per_path(const Mixture& mixture, Index horizon);
std::vector<double> simulate_future(const Series& x, const Mixture& mixture, Index horizon,
                                    Values draws, Regressors regressors = {}, int threads = 0);

}  // namespace armaid

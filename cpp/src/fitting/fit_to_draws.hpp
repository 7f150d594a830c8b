// Fitting a series with gaps by way of draws for them (stochastic EM).
//
// A draw under the right model gives a complete series from that model, which the quick methods can
// fit. So draws and fits alternate, and the exact likelihood has only the last few steps to take.
#pragma once

#include <functional>

#include "fitting/gap_costs.hpp"
#include "model/response.hpp"

namespace armaid {

// Returns a fit to a complete series, or nothing if that fails.
using CompleteFitter = std::function<std::optional<Fit>(const Series& complete)>;

// Exponential smoothing of the level and the season, which is near enough for a first guess.
Fit smoothing_model(Fit effects, const Differencing& by);

// These return x with its gaps filled as the fit expects, or with a draw under it. Blanks at its
// ends stay. Here and below, the regressors must have values in the gaps.
std::vector<double> with_expected_gaps(const Series& x, const Fit& fit, Regressors regressors);
std::vector<double> with_drawn_gaps(const Series& x, const Fit& fit, Regressors regressors);

// Returns a model to draw under: the given effects, with an ARIMA for the errors that they leave.
// `fit_errors` chooses that, on a stretch of them.
Fit pilot_for_draws(const Response& y, const Fit& effects, const Differencing& by,
                    const CompleteFitter& fit_errors);

// Lets draws for x and fits to them alternate, from that model on.
Fit refitted_to_draws(Fit model, const Series& x, const GapCosts& costs, Regressors regressors,
                      int threads);

// Returns the fit to x from one to its draws, or nothing if that fails. It is the exact one if the
// costs allow. If not, its shortfall says so, and only its σ² and its likelihood are exact.
std::optional<Fit> fit_from_draws(const Fit& near, const Series& x, const GapCosts& costs,
                                  Regressors regressors, int threads);

// Returns x with draws for a fit of that order.
std::vector<double> with_draws_for(const Series& x, const Order& order, const FitOptions& options);

// Returns a fit to draws with the σ² and the likelihood that it has on x, at the cost of one pass.
Fit with_exact_likelihood(Fit near, const Series& x, Regressors regressors);

}  // namespace armaid

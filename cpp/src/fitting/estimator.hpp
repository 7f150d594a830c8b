// Exact fits of one series, for any ARMA order under one differencing, constant and design.
#pragma once

#include "estimation/likelihood.hpp"
#include "estimation/regression_fit.hpp"
#include "estimation/standard_errors.hpp"
#include "fitting/nested_fits.hpp"

namespace armaid {

class Estimator {
 public:
  // `planned` gives the largest order, the method and the design. It rejects what cannot be fitted.
  Estimator(const Response& y, const Fit& planned, int threads, bool fixes_coefficients = false);
  Estimator(const Estimator&) = delete;

  // The fit of a series that leaves no error, which has no AR or MA coefficient.
  const std::optional<Fit>& exact() const { return exact_; }

  // Where the planned order's maximum may lie. Its sub-models are fitted exactly if that is cheap.
  std::vector<Point> search();

  // Returns the start of a series that needs no other: one that is exact, or has slow factors.
  std::optional<Point> only_start();

  // The exact fit, or else the planned order at the best optimum that the starts lead to.
  Fit fit(std::vector<Point> starts, const RegressionFitting& how = {});

  // The rest are for any other series.

  // Returns the likelihood of the series, or of the errors of its ordinary regression.
  Likelihood& likelihood() { return *likelihood_; }

  // An exact fit of every order that is asked of it, and of every order nested in that one.
  // No fit has a finer tolerance than the limit, nor more trials.
  NestedFits nested_fits(const StoppingRule& limit = {.tolerance = 0});

  // The optimum that a slow MA factor leads to. It has failed if the series has no such factor.
  Optimum optimum_with_slow_factors(const Order& order);

  // Only the likelihood and what its criteria need.
  Fit scores_at(const Order& order, const Optimum& optimum) const;

 private:
  std::optional<NearOptimum> start_with_slow_factors(const Order& order);
  Point white_noise(const Order& order) const;
  Optimum minimise(const Order& order, Point start, const StoppingRule& rule);

  const Response& y_;
  const Fit planned_;
  const bool fixes_coefficients_;
  std::optional<RegressionLikelihood> regression_;  // unless it is a plain ARIMA
  std::vector<double> errors_;                      // of ordinary least squares
  std::optional<Likelihood> likelihood_;            // of those, or else of the series
  std::optional<Fit> exact_;
  std::optional<NearOptimum> slow_start_;  // what the search found, if the series has slow factors
};

// The design of the options with their regressors, and a check that x is long enough.
Fit planned_fit(const Series& x, const Order& order, const FitOptions& options);

}  // namespace armaid

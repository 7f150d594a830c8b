// From the likelihood of a regression to a finished Fit.
#pragma once

#include "estimation/regression_likelihood.hpp"
#include "estimation/tuning.hpp"

namespace armaid {

struct RegressionFitting {
  std::span<const Coefficient> fixed{};  // of the ARMA part; their errors are 0
  double tolerance = kFullTolerance;
  double most_trials = kInfinity;
  bool wants_errors = true;  // from the joint observed information
};

// Minimises from each start, and keeps the best optimum.
Fit fit_regression(const Response& y, RegressionLikelihood& regression, const Order& order,
                   std::span<const Point> starts, const RegressionFitting& how = {});

// For a regression that is exact, and an order without coefficients.
Fit exact_fit(const Response& y, const RegressionLikelihood& regression, const Order& order);

// The optimum for x that is nearest to a fit of a like series. Nothing if either is fitted exactly,
// or if x cannot tell the columns apart. With columns, only the rule's tolerance and trials apply.
std::optional<Fit> fit_from(const Fit& near, const Series& x, Regressors regressors, int threads,
                            const StoppingRule& rule);

}  // namespace armaid

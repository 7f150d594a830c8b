// From an optimum of the likelihood to coefficients and their standard errors.
#pragma once

#include "estimation/likelihood.hpp"
#include "estimation/optimiser.hpp"

namespace armaid {

struct Derivatives {
  ValueAndGradient at_centre;  // of the deviance
  Matrix<double> information;  // the lower triangle of the Hessian of -log L
};

// There is a step for each of the first coordinates, and the others are held.
Derivatives observed_information(ExactObjective& likelihood, const Order& order,
                                 const Point& centre, const std::vector<double>& steps);

// Whether the Hessian is better taken in a CoefficientSpace than among reflection coefficients.
bool errors_suit_coefficients(const Point& point, const Order& order, Index n);

// The step for a second derivative along coefficient i, by finite differences.
double hessian_step(const Order& order, const Optimum& optimum, Index i);

// g' H⁻¹ g: by the delta method, the variance of a quantity with the gradient g. The information H
// is factored, and g is overwritten.
double delta_variance(const Matrix<double>& information, double* gradient);

// The covariances of the quantities whose gradients, as `delta_variance` left them, are the rows.
Matrix<double> delta_covariance(const Matrix<double>& information, const Matrix<double>& gradients);

void record_convergence(const Optimum& optimum, Fit& fit);
// Sets the fit's standard errors from its covariance. An exact fit has none, so its errors are 0.
void take_errors_from_covariance(Fit& fit);
void clear_errors_of(std::span<const Coefficient> fixed, Fit& fit);

Fit fit_without_errors(const Likelihood& likelihood, const Order& order, const Optimum& optimum,
                       std::span<const Coefficient> fixed = {});

// With standard errors and covariances from the observed information. Fixed coefficients have
// errors of 0.
Fit fit_with_errors(Likelihood& likelihood, const Order& order, const Optimum& optimum,
                    std::span<const Coefficient> fixed = {});

struct NearOptimum {
  Point point;
  double variance;  // of the innovations there, roughly
};

// The same from a start that is likely the optimum already, where each evaluation is dear. Returns
// nothing if the likelihood is not finite there.
std::optional<Fit> fit_near_optimum(Likelihood& likelihood, const Order& order, NearOptimum start,
                                    StoppingRule limit = {});

// What the standard errors at that point would add to the likelihood's work.
double work_of_errors(Likelihood& likelihood, const Order& order, const Point& point);
// Returns a fit without a regression as one that could afford neither to converge nor its errors.
Fit stopped_for_cost(Fit fit);

// The fit of a series whose differences are all the same, or all zero.
Fit exact_fit(const Likelihood& likelihood, const Order& order);

[[noreturn]] void reject_unbounded_likelihood(const Series& x);

}  // namespace armaid

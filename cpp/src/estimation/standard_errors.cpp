#include "estimation/standard_errors.hpp"

#include <algorithm>
#include <cmath>

#include "estimation/deviance.hpp"
#include "numeric/blas.hpp"
#include "numeric/polynomial.hpp"

namespace armaid {
namespace {

std::vector<double> coefficients_at(const Point& point, const Order& order) {
  std::vector<double> all = point;
  double* part = all.data();
  for (const Index count : {order.p, order.q, order.P, order.Q}) {
    from_reflections(part, count);
    part += count;
  }
  for (Index i = 0; i < order.coefficients(); ++i) {
    if (is_moving_average(i, order)) all[i] = -all[i];
  }
  return all;
}

std::vector<double> steps_at(const Order& order, const Optimum& optimum) {
  constexpr double kMeanStep = 1e-3;  // in deviations of the differences
  std::vector<double> steps(order.parameters(), kMeanStep);
  for (Index i = 0; i < order.coefficients(); ++i)
    steps[i] = hessian_step(order, optimum, i, kLongestHessianStep);
  return steps;
}

// Of -log L, from central differences along each axis and each pair's diagonal.
Matrix<double> observed_information(Likelihood& likelihood, const Order& order, const Point& centre,
                                    const std::vector<double>& steps) {
  const Index size = std::ssize(steps);
  std::vector<double> points = centre, deviances(1 + size * (size + 1));
  points.reserve(deviances.size() * centre.size());
  for (Index i = 0; i < size; ++i) {
    for (Index j = 0; j <= i; ++j) {
      for (const double sign : {1.0, -1.0}) {
        const auto point = points.insert(points.end(), centre.begin(), centre.end());
        point[i] += sign * steps[i];
        if (j < i) point[j] += sign * steps[j];
      }
    }
  }
  likelihood.deviances(order, points, deviances, true);
  const auto second_difference = [&](Index i, Index j) {
    const double* pair = &deviances[1 + i * (i + 1) + 2 * j];
    return (pair[0] - deviances[0]) + (pair[1] - deviances[0]);
  };
  Matrix<double> information(size, size);
  for (Index i = 0; i < size; ++i) {
    for (Index j = 0; j <= i; ++j) {
      const double own =
          i == j
              ? second_difference(i, i)
              : (second_difference(i, j) - second_difference(i, i) - second_difference(j, j)) / 2;
      information[i][j] = own / (2 * steps[i] * steps[j]);
    }
  }
  return information;
}

// Row j holds the derivatives of coefficient j.
Matrix<double> jacobian_at(const Order& order, const Point& point) {
  const Index size = order.parameters();
  const std::vector<double> here = coefficients_at(point, order);
  Matrix<double> jacobian(size, size);
  for (Index i = 0; i < size; ++i) {
    Point moved = point;
    moved[i] += 1;  // the coefficients are linear in each reflection
    const std::vector<double> there = coefficients_at(moved, order);
    for (Index j = 0; j < size; ++j) jacobian[j][i] = there[j] - here[j];
  }
  return jacobian;
}

}  // namespace

// The likelihood is smooth across an MA bound, on a scale of 1/n, but not across an AR one.
double hessian_step(const Order& order, const Optimum& optimum, Index i, double longest) {
  constexpr double kStepsAcross = 50;
  const double ma_width = std::max(ma_clearance(optimum.point, order), 1.0 / optimum.value.terms);
  const double width = is_moving_average(i, order) ? ma_width : 1 - std::fabs(optimum.point[i]);
  return std::min(longest, width / kStepsAcross);
}

double delta_variance(const Matrix<double>& information, double* gradient) {
  solve_lower(information, information.rows(), gradient);
  double variance = 0;
  for (Index i = 0; i < information.rows(); ++i)
    variance += gradient[i] * gradient[i] / information[i][i];
  return variance;
}

Matrix<double> delta_covariance(const Matrix<double>& information,
                                const Matrix<double>& gradients) {
  Matrix<double> covariance(gradients.rows(), gradients.rows());
  std::vector<double> weighted(information.rows());
  for (Index a = 0; a < gradients.rows(); ++a) {
    for (Index i = 0; i < information.rows(); ++i)
      weighted[i] = gradients[a][i] / information[i][i];
    for (Index b = 0; b <= a; ++b)
      covariance[a][b] = covariance[b][a] = inner(weighted, {gradients[b], weighted.size()});
  }
  return covariance;
}

Fit fit_without_errors(const Likelihood& likelihood, const Order& order, const Optimum& optimum) {
  Fit fit = fit_at(likelihood.series(), order, optimum.point, optimum.value);
  fit.converged = optimum.termination == Termination::converged;
  return fit;
}

Fit fit_with_errors(Likelihood& likelihood, const Order& order, const Optimum& optimum) {
  Fit fit = fit_without_errors(likelihood, order, optimum);
  const Index size = order.parameters();
  Matrix<double> hessian =
      observed_information(likelihood, order, optimum.point, steps_at(order, optimum));
  Matrix<double> jacobian = jacobian_at(order, optimum.point);
  fit.errors.assign(size, kUndefined);
  fit.covariance.assign(size * size, kUndefined);
  if (factor_symmetric(hessian) < size) return fit;
  for (Index j = 0; j < size; ++j) {
    const double unit = j == order.coefficients() ? likelihood.series().units() : 1;
    fit.errors[j] = std::sqrt(delta_variance(hessian, jacobian[j])) * unit;
    scale(Output(jacobian[j], size), unit);
  }
  std::ranges::copy(delta_covariance(hessian, jacobian).cells(), fit.covariance.begin());
  return fit;
}

Fit exact_fit(const Likelihood& likelihood, const Order& order) {
  Fit fit = fit_at(likelihood.series(), order, {0}, perfect_fit(likelihood.series().size()));
  fit.errors.assign(order.constant, 0);
  return fit;
}

}  // namespace armaid

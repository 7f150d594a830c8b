#include "estimation/regression_likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "armaid/numeric/parallel.hpp"
#include "estimation/likelihood.hpp"
#include "estimation/standard_errors.hpp"
#include "model/design_matrix.hpp"
#include "model/missing_values.hpp"
#include "numeric/blas.hpp"

namespace armaid {
namespace {

constexpr double kCollinear = 1e-7;  // the share of a column's length that must be its own

// With more columns than this, solving costs more than all the gradients of a minimisation.
constexpr Index kFewColumns = 12;
constexpr int kMostAlternations = 50;
constexpr double kLeastAlternationGain = 10;  // in tolerances

constexpr double kRoundingOfColumns = 0x1p-48;  // once they are scaled, and before any difference

// A root by the unit circle can wipe out a column, so its square gets a ridge.
constexpr double kRelativeRidge = 1e-13, kAbsoluteRidge = 1e-200;

double root_mean_square(Values x) { return std::sqrt(inner(x, x) / x.size()); }

}  // namespace

RegressionLikelihood::RegressionLikelihood(const Response& y, Design design, const Order& order,
                                           Method method, int threads)
    : y_(y),
      design_(std::move(design)),
      order_(order),
      method_(method),
      threads_(threads),
      levels_(order.constant + design_.columns() + 1, y.values.size),
      basis_(levels_.count(), levels_.count()),
      weights_(columns()) {
  write_levels();
  orthonormalise();
}

// What a column holds at a gap says nothing, so it is interpolated like the series.
void RegressionLikelihood::write_levels() {
  const Series& values = y_.values;
  if (order_.constant) write_constant(order_.differencing(), levels_[0]);
  write_columns(design_, y_.regressors, y_.first, values.size, levels_[order_.constant].data());
  std::vector<Index> gaps;
  for (Index t = 0; t < values.size; ++t) {
    levels_[columns()][t] = values[t];
    if (std::isnan(values[t])) gaps.push_back(t);
  }
  for (Index j = 0; j <= columns(); ++j) {
    const Output column = levels_[j];
    if (!gaps.empty()) {
      for (const Index t : gaps) column[t] = kUndefined;
      std::ranges::copy(interpolated({column.begin(), column.end()}), column.begin());
    }
    Survey range{.lowest = 0, .highest = 0};
    for (const double value : column) range.highest = std::max(range.highest, std::fabs(value));
    basis_[j][j] = range.scale();
    scale(column, basis_[j][j]);
  }
}

// Modified Gram-Schmidt. The series comes last, so it ends as the residual of least squares.
void RegressionLikelihood::orthonormalise() {
  Columns differences = differenced(levels_, order_.differencing());
  const double length = static_cast<double>(differences.length());
  const auto row = [&](Index j) { return Output(basis_[j], j + 1); };
  for (Index j = 0; j <= columns(); ++j) {
    check_interrupt();
    double own = root_mean_square(differences[j]);  // beyond the constant
    for (Index i = 0; i < j; ++i) {
      const double share = inner(differences[j], differences[i]) / length;
      subtract(differences[j], share, differences[i]);
      subtract(levels_[j], share, levels_[i]);
      subtract(row(j).first(i + 1), share, row(i));
      if (i == 0 && order_.constant) own = root_mean_square(differences[j]);
    }
    const double left = root_mean_square(differences[j]);
    const double rounding = std::ldexp(kRoundingOfColumns, static_cast<int>(order_.d + order_.D));
    if (j == columns()) {
      exact_ = left <= std::max(rounding, y_.values.rounding());
      if (exact_) return;
    } else if (j >= order_.constant && left <= std::max(kCollinear * own, rounding)) {
      redundant_ = j - order_.constant;
      redundant_alone_ = own <= rounding;
      return;
    }
    for (const Output part : {differences[j], levels_[j], row(j)}) scale(part, 1 / left);
  }
}

void RegressionLikelihood::reject_redundant_column() const {
  if (!redundant_) return;
  const bool differenced = order_.d + order_.D > 0;
  const char* fault =
      redundant_alone_ ? " is constant" : " is collinear with the columns before it";
  throw std::invalid_argument(
      concat(column_name(design_, y_.regressors, *redundant_), fault,
             differenced ? " after differencing" : "",
             ", so its coefficient cannot be estimated; leave it out",
             differenced ? ", or lower the differences or drop the constant." : "."));
}

void RegressionLikelihood::solve(const Arma& model) {
  if (gram_.rows() && coefficients_of(model) == solved_for_) return;
  solved_for_ = coefficients_of(model);
  const Index count = columns();
  const Columns white = whitened(levels_, y_.values, model, order_.differencing(), method_);
  gram_.reset(count, count);
  for (Index i = 0; i < count; ++i) {
    for (Index j = 0; j <= i; ++j) gram_[i][j] = inner(white[i], white[j]);
    gram_[i][i] += kRelativeRidge * gram_[i][i] + kAbsoluteRidge;
    weights_[i] = inner(white[i], white[count]);
  }
  if (factor_symmetric(gram_) == count) return solve_symmetric(gram_, weights_.data());
  std::ranges::fill(weights_, 0.0);
  gram_.reset(0, 0);
}

std::vector<double> RegressionLikelihood::errors() const {
  const Values residuals = levels_[columns()];
  std::vector<double> result(residuals.begin(), residuals.end());
  for (Index j = 0; j < columns(); ++j) subtract(result, weights_[j], levels_[j]);
  for (Index t = 0; t < y_.values.size; ++t) {
    if (std::isnan(y_.values[t])) result[t] = kUndefined;
  }
  return result;
}

// evaluate_at(likelihood, point) writes to `out`.
template <class Evaluate>
void RegressionLikelihood::evaluate_errors(const Order& order, const Point& point,
                                           ValueAndGradient& out, Evaluate evaluate_at) {
  if (beta_follows_) solve(model_at(point, order));
  const std::vector<double> series = errors();
  Likelihood likelihood(series, order.differencing(), method_, threads_);
  Point about_zero = point;
  about_zero.back() = likelihood.series().start_mean(false);
  evaluate_at(likelihood, about_zero);
  out.deviance += 2 * out.terms * std::log(likelihood.series().units());
  out.variance *= likelihood.series().units() * likelihood.series().units();
}

void RegressionLikelihood::evaluate(const Order& order, const Point& point, ValueAndGradient& out,
                                    Matrix<double>* hessian) {
  evaluate_errors(order, point, out, [&](Likelihood& likelihood, const Point& about_zero) {
    likelihood.evaluate(order, about_zero, out, hessian);
  });
}

void RegressionLikelihood::evaluate_deviance(const Order& order, const Point& point,
                                             ValueAndGradient& out) {
  evaluate_errors(order, point, out, [&](Likelihood& likelihood, const Point& about_zero) {
    likelihood.evaluate_deviance(order, about_zero, out);
  });
}

// Many columns alternate with the ARMA coefficients, of which they are nearly independent.
Optimum RegressionLikelihood::minimise(Order order, Point start, double tolerance) {
  order.constant = false;
  Optimiser optimiser(*this);
  Optimum optimum{.point = std::move(start), .value = {}};
  const bool alternates = columns() > kFewColumns && tolerance != kNoSteps;
  for (int round = 0; round < (alternates ? kMostAlternations : 1); ++round) {
    const double before = optimum.value.deviance;
    if (alternates) solve(model_at(optimum.point, order));
    beta_follows_ = !alternates;
    optimum = optimiser.minimise(order, std::move(optimum.point), {.tolerance = tolerance});
    beta_follows_ = true;
    if (!(optimum.value.deviance < before - kLeastAlternationGain * tolerance)) break;
  }
  if (optimum.termination == Termination::failed) return optimum;
  solve(model_at(optimum.point, order));
  if (alternates) evaluate_deviance(order, optimum.point, optimum.value);
  return optimum;
}

std::vector<double> RegressionLikelihood::coefficients() const {
  const Index count = columns();
  std::vector<double> result(count);
  for (Index j = 0; j < count; ++j) {
    double sum = -basis_[count][j];
    for (Index i = j; i < count; ++i) sum += weights_[i] * basis_[i][j];
    result[j] = sum * units();
  }
  return result;
}

Matrix<double> RegressionLikelihood::covariance(const ValueAndGradient& at) const {
  const Index count = columns();
  const double deviation = std::sqrt(at.variance) * units();
  Matrix<double> gradients(count, count);
  if (gram_.rows() < count) {
    std::fill_n(gradients[0], count * count, kUndefined);
    return gradients;
  }
  for (Index j = 0; j < count; ++j) {
    for (Index i = 0; i < count; ++i) gradients[j][i] = basis_[i][j] * deviation;
    solve_lower(gram_, count, gradients[j]);
  }
  return delta_covariance(gram_, gradients);
}

Fit RegressionLikelihood::fit_at(const Order& order, const Arma& model,
                                 const ValueAndGradient& at) const {
  const Index count = columns();
  const double deviation = std::sqrt(at.variance) * units();
  const std::vector<double> values = coefficients();
  std::vector<double> errors(count, exact_ ? 0 : kUndefined);
  std::vector<double> along(count);
  for (Index j = 0; j < gram_.rows(); ++j) {
    for (Index i = 0; i < count; ++i) along[i] = basis_[i][j] / basis_[j][j];
    errors[j] = std::sqrt(delta_variance(gram_, along.data())) * basis_[j][j] * deviation;
  }
  const double constant_part = 1 + std::log(2 * std::numbers::pi) + 2 * std::log(units());
  Fit fit{.order = order,
          .method = method_,
          .model = model,
          .errors = {errors.begin(), errors.begin() + order_.constant},
          .loglik = -(at.deviance + at.terms * constant_part) / 2,
          .n = at.terms,
          .design = design_,
          .beta = {values.begin() + order_.constant, values.end()},
          .beta_errors = {errors.begin() + order_.constant, errors.end()}};
  fit.order.constant = order_.constant;
  fit.design.power = y_.power;
  fit.model.mean = order_.constant ? values[0] : 0;
  fit.model.sigma2 = deviation * deviation;
  if (at.variance > 0 && !std::isnormal(fit.model.sigma2))
    y_.values.reject("has a variance outside the range of a double; rescale it.");
  return fit;
}

}  // namespace armaid

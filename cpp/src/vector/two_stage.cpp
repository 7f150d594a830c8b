#include "vector/two_stage.hpp"

#include <algorithm>

#include "vector/requirements.hpp"
#include "vector/tuning.hpp"

namespace armaid {

Index two_stage_lags(const VectorSource& source, Index p, Index q) {
  const auto [n, k] = shape_of(source);
  const double usual =
      std::pow(std::log(static_cast<double>(std::max<Index>(n, 3))), kLongVarPower);
  const Index wanted = std::max(static_cast<Index>(std::ceil(usual)), p + 1) + q;
  return std::min(wanted, longest_default_order(n, k));
}

TwoStageFits::TwoStageFits(const LagDesign& design, Index max_p, Index q) : q_(q) {
  const VectorRegression& whole = design.regression();
  const Index k = design.k();
  const Index order = std::min(std::max(whole.best_order(2), max_p + 1), design.lags() - q);
  first_ = {.p = order, .q = 0, .values = whole.coefficients(1 + k * order)};
  const Matrix<double> long_operator = ar_operator(first_.ar());

  Matrix<double> variables(1 + k * (q + max_p + 1), whole.factor.rows());
  copy_to(variables, row_range(whole.factor, 0, 1));
  for (Index lag = 1; lag <= q; ++lag) {
    Matrix<double> residual = design.filter(long_operator, lag);
    copy_to(residual, column_range(first_.values, 0, 1), -1);
    add_product(row_range(variables, 1 + k * (lag - 1), k), residual, whole.factor);
  }
  copy_to(row_range(variables, 1 + k * q, k * max_p), row_range(whole.factor, 1, k * max_p));
  copy_to(row_range(variables, variables.rows() - k, k), whole.targets());
  second_ = {.factor = triangular_factor(variables), .k = k, .n = whole.n};
}

VarmaTerms TwoStageFits::terms(Index p) const {
  const Index k = second_.k;
  const Matrix<double> found = second_.coefficients(1 + k * (q_ + p));
  VarmaTerms terms{.p = p, .q = q_, .values = found};
  copy_to(column_range(terms.values, 1, k * p), column_range(found, 1 + k * q_, k * p));
  copy_to(column_range(terms.values, 1 + k * p, k * q_), column_range(found, 1, k * q_));
  return terms;
}

Matrix<double> TwoStageFits::shocks_before(const Matrix<double>& u, Index first) const {
  Matrix<double> shocks(q_, second_.k);
  apply_ar_part(first_, row_range(u, first - q_ - first_.p, q_ + first_.p), shocks);
  return shocks;
}

}  // namespace armaid

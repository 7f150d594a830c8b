// The tables that show the order of a vector ARMA model.
#pragma once

#include "armaid/vector/correlations.hpp"

namespace armaid {

// Jenkins and Alavi's (1981) matrices, of the standardised series. That of (p, q) is the last Φ in
// Σ Φ_l C(h - l) = C(h), h = q+1..q+p. It is NaN where that system is singular to within rounding.
struct MatrixGpac {
  std::vector<double> values;  // a k × k matrix for each q from 0, and within it each p from 1
  std::vector<std::string> notes;
};

MatrixGpac matrix_gpac(const VectorSource& source, Index max_p, Index max_q);

// Least-squares autoregressions with a constant, all on the last n - max_p rows (Tiao and Box
// 1981).
struct VarOrder {
  // For each order l from 1: its last matrix in the series' units, and that one's standard errors.
  std::vector<double> partial, errors;
  // M(l) = (n - max_p - k l - 1.5) ln(|Σ(l-1)| / |Σ(l)|), and its tail on k² degrees of freedom.
  std::vector<double> statistics, pvalues;
  // For each order from 0: ln |Σ(l)| + c l k² / n, with c = 2, ln n and 2 ln ln n.
  std::vector<double> aic, bic, hq;
  std::vector<std::string> notes;
};

VarOrder var_order(const VectorSource& source, Index max_p);

// Tiao and Tsay's (1983) extended cross-correlation matrices. Cell (p, q) filters the series by the
// AR part of the q-th iterated regression of order p, and tests the result at lags q+1..max_q+1.
struct Eccm {
  std::vector<double> pvalues;  // a row for each p from 0; NaN where the regression is singular
  // Of the cells that pass at 5%, the one with the least p + q, and then the largest p-value.
  std::optional<Suggestion> order;
  std::vector<std::string> notes;
};

Eccm eccm(const VectorSource& source, Index max_p, Index max_q);

}  // namespace armaid

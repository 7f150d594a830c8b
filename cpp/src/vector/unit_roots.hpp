// Roots on and outside the unit circle.
#pragma once

#include "vector/lag_design.hpp"

namespace armaid {

// The note that a root at 1 cannot be ruled out, if so. BIC chooses the order of the test.
std::vector<std::string> unit_root_notes(const LagDesign& design,
                                         const std::vector<std::string>& names);

// The matrix that takes (y(t - 1), ..., y(t - p)) a step on, for y(t) = factor Σ A_l y(t - l).
Matrix<double> companion_matrix(MatrixView coefficients, double factor = 1);

// Whether its powers die out. That is told most surely where its norm is not far above 1.
bool is_stable(Matrix<double> transition);

}  // namespace armaid

// The smallest singular value of a small square matrix, by one-sided Jacobi rotations.
#pragma once

#include <numeric>

#include "numeric/dense.hpp"

namespace armaid {

struct SingularPair {
  double squared;
  std::vector<double> direction;  // the unit combination of the rows that is shortest
};

inline SingularPair smallest_singular_pair(Matrix<double> a) {
  constexpr int kMostSweeps = 60;
  const Index size = a.rows();
  const auto dot = [&](Index i, Index j) {
    return std::inner_product(a[i], a[i] + size, a[j], 0.0);
  };
  Matrix<double> turns(size, size);
  for (Index i = 0; i < size; ++i) turns[i][i] = 1;
  for (int sweep = 0, moved = 1; moved && sweep < kMostSweeps; ++sweep) {
    moved = 0;
    for (Index i = 0; i < size; ++i) {
      for (Index j = 0; j < i; ++j) {
        const double left = dot(i, i), right = dot(j, j), overlap = dot(i, j);
        if (!(std::fabs(overlap) > 1e-15 * std::sqrt(left * right))) continue;
        const double angle = std::atan(2 * overlap / (left - right)) / 2;
        const double c = std::cos(angle), s = std::sin(angle);
        for (Matrix<double>* m : {&a, &turns}) {
          for (double *u = (*m)[i], *v = (*m)[j]; u < (*m)[i + 1]; ++u, ++v) {
            const double turned = c * *u + s * *v;
            *v = c * *v - s * *u;
            *u = turned;
          }
        }
        moved = 1;
      }
    }
  }
  Index least = 0;
  for (Index i = 1; i < size; ++i) least = dot(i, i) < dot(least, least) ? i : least;
  return {dot(least, least), {turns[least], turns[least] + size}};
}

}  // namespace armaid

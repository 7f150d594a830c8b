// A lag polynomial, held as in polynomial.hpp, without its zeros. It starts from no past.
#pragma once

#include <cmath>

#include "numeric/blas.hpp"

namespace armaid {

class SparseFilter {
 public:
  explicit SparseFilter(Values polynomial) {
    for (Index i = 0; i < std::ssize(polynomial); ++i) {
      if (polynomial[i] != 0) terms_.push_back({i + 1, polynomial[i]});
    }
  }

  void multiply(Output x) const {
    if (terms_.empty()) return;
    const std::vector<double> before(x.begin(), x.end());
    for (const auto [lag, weight] : terms_) {
      if (lag < std::ssize(x))
        subtract(x.subspan(lag), weight, Values(before).first(x.size() - lag));
    }
  }

  // The shortest lag comes last, so that a step waits on one operation of the step before.
  void divide(Output x) const {
    constexpr double kAboveSubnormal = 1e-100;
    for (Index t = 0; t < std::ssize(x) && !terms_.empty(); ++t) {
      double sum = x[t] + kAboveSubnormal;
      for (auto term = terms_.rbegin(); term != terms_.rend(); ++term) {
        if (term->lag <= t) sum += term->weight * x[t - term->lag];
      }
      x[t] = sum;
    }
  }

 private:
  struct Term {
    Index lag;
    double weight;
  };
  std::vector<Term> terms_;
};

}  // namespace armaid

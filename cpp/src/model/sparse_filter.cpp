#include "model/sparse_filter.hpp"

#include "correlation/theoretical.hpp"
#include "numeric/blas.hpp"

namespace armaid {

SparseFilter::SparseFilter(Values a) {
  for (Index i = 0; i < std::ssize(a); ++i) {
    if (a[i] != 0) terms_.push_back({.lag = i + 1, .weight = a[i]});
  }
}

void SparseFilter::multiply(Output x) const {
  if (terms_.empty()) return;
  const std::vector<double> before(x.begin(), x.end());
  for (const auto [lag, weight] : terms_) {
    if (lag < std::ssize(x)) subtract(x.subspan(lag), weight, before);
  }
}

// The shortest lag comes last, so that a step waits on one operation of the step before.
void SparseFilter::divide(Output x) const {
  if (terms_.empty()) return;
  for (Index t = 0; t < std::ssize(x); ++t) {
    double sum = x[t] + kAboveSubnormal;
    for (auto term = terms_.rbegin(); term != terms_.rend(); ++term) {
      if (term->lag <= t) sum += term->weight * x[t - term->lag];
    }
    x[t] = sum;
  }
}

ResidualFilter::ResidualFilter(const Arma& model, const Differencing& differencing)
    : differences_(differencing.coefficients()),
      ar_(ar_polynomial(model)),
      ma_(ma_polynomial(model)) {}

void ResidualFilter::apply_arma(Output x) const {
  ar_.multiply(x);
  ma_.divide(x);
}

}  // namespace armaid

#include "linear_algebra/blas.hpp"

#include "linear_algebra/blas_kernel.hpp"

namespace armaid {

double inner(Values a, Values b) {
  return kernels<BlasKernels>().dot(a.data(), b.data(), std::ssize(a));
}

void subtract(Output a, double factor, Values b) {
  kernels<BlasKernels>().subtract(a.data(), factor, b.data(), std::ssize(a));
}

void scale(Output a, double factor) {
  kernels<BlasKernels>().scale(a.data(), factor, std::ssize(a));
}

void weighted_sum(Output a, double level, Values factors, const double* columns) {
  kernels<BlasKernels>().weighted_sum(a.data(), level, factors.data(), std::ssize(factors), columns,
                                      std::ssize(a));
}

void continue_rotation(Output a, Output b, Index lag, double cosine, double sine) {
  kernels<BlasKernels>().continue_rotation(a.data(), b.data(), std::ssize(a), lag, cosine, sine);
}

}  // namespace armaid

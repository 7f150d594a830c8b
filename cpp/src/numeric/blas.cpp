#include "numeric/blas.hpp"

#include "numeric/blas_kernel.hpp"

namespace armaid {

double inner(Values a, Values b) {
  return kernels<BlasKernels>().dot(a.data(), b.data(), std::ssize(a));
}

void subtract(Output a, double factor, Values b) {
  kernels<BlasKernels>().subtract(a.data(), factor, b.data(), std::ssize(a));
}

void scale(Output a, double factor) {
  for (double& value : a) value *= factor;
}

}  // namespace armaid

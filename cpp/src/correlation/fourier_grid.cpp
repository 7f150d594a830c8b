#include "correlation/fourier_grid.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace armaid {

FourierGrid::FourierGrid(Index block) : block_(block), cosines_(2 * block), sines_(2 * block) {
  for (Index k = 0; k < block; ++k) {
    const double angle = std::numbers::pi * static_cast<double>(k) / block;
    cosines_[k] = std::cos(angle);
    sines_[k] = std::sin(angle);
    cosines_[block + k] = -cosines_[k];
    sines_[block + k] = -sines_[k];
  }
}

// The scalar transform takes a real and an imaginary block, and writes pairs of such parts.
std::vector<double> FourierGrid::spectrum_of(Values products) const {
  const Index size = 2 * block_;
  std::vector<double> blocks(size), transformed(2 * size), spectrum(block_ + 1);
  std::ranges::copy(products.first(block_), blocks.begin());
  FftKernels::at<Simd::scalar>().transform(plan(), blocks.data(), block_, transformed.data());
  for (Index k = 0, from = 0; k <= block_; ++k, from = next_reversed(from, size))
    spectrum[k] = 2 * transformed[2 * from] - products[0];
  return spectrum;
}

}  // namespace armaid

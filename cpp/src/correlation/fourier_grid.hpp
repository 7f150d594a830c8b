// The frequencies π k / block, and the spectrum that lagged products have there.
#pragma once

#include "correlation/fft_kernel.hpp"

namespace armaid {

class FourierGrid {
 public:
  // `block` is a power of two.
  explicit FourierGrid(Index block);

  FftPlan plan() const {
    return {.block = block_, .cosines = cosines_.data(), .sines = sines_.data()};
  }

  // Σ products[|j|] cos(π j k / block) over |j| < block, for k = 0..block.
  std::vector<double> spectrum_of(Values products) const;

 private:
  Index block_;
  std::vector<double> cosines_, sines_;
};

}  // namespace armaid

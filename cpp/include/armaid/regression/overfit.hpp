// The nonstationary factors of a series, from autoregressions that are longer than it needs.
//
// Least squares estimates factors on the unit circle consistently even at a wrong order (Tiao and
// Tsay 1983), so those recur from one order to the next while the others wander.
#pragma once

#include "armaid/correlation/factors.hpp"
#include "armaid/correlation/series.hpp"

namespace armaid {

struct OverfitOptions {
  // Rising. By default three, which pass the order that BIC chooses by 6, 8 and 10.
  std::vector<Index> orders{};
  // The least mean modulus of a factor that is near the circle. Chance factors crowd the circle
  // as the order grows, so by default it is 0.4^(1 / the middle order), and at least 0.9.
  double threshold = 0;
  int threads = 0;
};

struct Overfit {
  std::vector<Index> orders;
  double threshold;
  std::vector<std::vector<Factor>> fits;  // every factor at each order
  std::vector<Factor> recurring;          // those near the circle, as the middle order has them
  std::vector<double> ar;                 // their product, for `prefilter`
};

// Each regression has an intercept. The series must have no gap, and be three times as long as
// the highest order.
Overfit overfit(const Series& x, const OverfitOptions& options = {});

}  // namespace armaid

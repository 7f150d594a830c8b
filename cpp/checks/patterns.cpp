// The sweep beside the determinants.
#include <algorithm>
#include <cmath>

#include "armaid/patterns/tables.hpp"
#include "harness.hpp"
#include "patterns/determinants.hpp"

namespace armaid::checks {
namespace {

// A twice-integrated series needs all of double-double, so a stray fused operation shows here.
// The determinants are computed in integers.
void check_sweep() {
  constexpr Index kSize = 40, kLags = 2 * kSize + 2, kSeries = 19;
  Vector panel;
  for (unsigned seed = 0; seed < kSeries; ++seed) {
    const Vector rho = acf_of(summed(summed(sample({}, 3000, seed))), kLags - 1);
    panel.insert(panel.end(), rho.begin(), rho.end());
  }
  const AcfSource last{Values(panel).last(kLags), 3000};
  const auto d = toeplitz_determinants(last, {kSize, kSize + 1, kLags - 1});
  for (const Pattern pattern : {Pattern::gpac, Pattern::three, Pattern::s_array, Pattern::corner}) {
    const TableShape shape{pattern, kSize, kSize};
    Vector one(shape.cells()), all(kSeries * shape.cells());
    pattern_table(last, shape, one);
    pattern_tables(panel, kLags, shape, 1, all);
    for (Index cell = 0; cell < shape.cells(); ++cell) {
      const double tolerance = 1e-13 * std::max(std::fabs(one[cell]), 1e-3);
      expect_near(all[(kSeries - 1) * shape.cells() + cell], one[cell], tolerance,
                  "a panel's sweep");
      const Index p = cell / (kSize + 1) + 1, q = cell % (kSize + 1);
      if (pattern == Pattern::gpac)
        expect_near(one[cell], (p % 2 ? 1 : -1) * ratio(d[p][q + 1], d[p][q]), tolerance,
                    "the sweep");
    }
  }
  const Arma example{{0.5, -0.5}, {-1}, {}, {}};  // Woodward and Gray's Table 10
  Vector table(15);
  pattern_table({{}, 0, &example}, {Pattern::gpac, 3, 4}, table);
  expect(table[0] == 0 && std::isinf(table[1]) && table[7] == -0.5 && table[11] == 0 &&
             std::isnan(table[12]),
         "special cells");
}

const Checks kPatterns({check_sweep});

}  // namespace
}  // namespace armaid::checks

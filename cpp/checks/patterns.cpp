// The sweep beside the determinants; errors across gaps; the R array and the inverse ACF.
#include <algorithm>
#include <cmath>

#include "armaid/correlation/inverse_acf.hpp"
#include "armaid/patterns/inference.hpp"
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

// With weekends blank, 4 days in 7 start a complete pair at lag 1.
void check_gap_errors() {
  Vector x = sample({{0.7}, {}, {}, {}}, 9100), rho(7), errors(7);
  for (Index t = 0; t < std::ssize(x); ++t) x[t] = t % 7 < 5 ? x[t] : kUndefined;
  Gaps gaps;
  const Index n = acf(x, {false, Missing::skip, {}}, rho, &gaps).observed;
  white_noise_errors(n, gaps, errors);
  expect_near(errors[1], 1 / std::sqrt(5200.0), 1e-5, "the error of a lag with gaps");
  const AcfSource source{rho, n, nullptr, &gaps};
  expect(theta_statistic(source, 1, 0, 4) < 18.5, "the true order passes at 0.1%");
  expect(theta_statistic(source, 0, 1, 4) > 100, "a false order fails");

  LagSums parts(Values(x).first(6), 6);
  parts.append(LagSums(Values(x).subspan(6), 6));
  expect(Gaps(parts, 6).seen == gaps.seen, "a stream knows its gaps");
}

void check_r_array_and_inverse_acf() {
  const Arma model{{0.5}, {}, {}, {}};
  const AcfSource source{{}, 0, &model};
  Vector table(8), inverse(3);  // two columns of lags -2..1
  pattern_table(source, {Pattern::r_array, 2, 1}, table);
  expect(table[0] == 0.25 && table[4] == 0 && table[7] == 0, "the R array of an AR(1)");
  expect_near(table[6], -1.5, 1e-15, "R2(-1) = (1/4 - 1) / (1 - 1/2)");
  inverse_acf(source, 10, inverse);
  expect(std::fabs(inverse[1] + 0.4) < 1e-15 && inverse[2] == 0, "the inverse ACF of an AR(1)");
}

const Checks kPatterns({check_sweep, check_gap_errors, check_r_array_and_inverse_acf});

}  // namespace
}  // namespace armaid::checks

// Errors across gaps, factors, overfitting, the R array, and inverse and cross correlations.
#include "armaid/patterns/tables.hpp"

#include <cmath>

#include "armaid/correlation/ccf.hpp"
#include "armaid/correlation/inverse_acf.hpp"
#include "armaid/patterns/inference.hpp"
#include "armaid/regression/overfit.hpp"
#include "harness.hpp"

namespace armaid::checks {
namespace {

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

void check_factors() {
  const Vector airline{1, 0, 0, 1, -1};  // (1 - B)(1 - B⁴)
  const auto found = factors(airline);
  expect(found.size() == 4 && found[2].is_pair(), "a double root is two real factors");
  const Vector back = product(found);
  for (std::size_t i = 0; i < airline.size(); ++i)
    expect_near(back.at(i), airline[i], 1e-14, "factors multiply back");
  expect(factors({}).empty(), "1 has no factor");

  const Overfit walk = overfit(summed(sample({{0.5}, {}, {}, {}}, 1000)));
  expect(walk.ar.size() == 1 && std::fabs(walk.ar[0] - 1) < 0.03, "overfit finds a unit root");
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

void check_ccf() {
  const Vector x = sample(kMixed, 503);
  const Ccf found = ccf(Values(x).first(500), Values(x).last(500), {.max_lag = 5});
  expect_near(found.values[5 + 3], 1, 0.03, "a copy three steps late");
  expect_near(found.values[5 + 2], 0, 0.15, "prewhitening leaves one spike");
}

const Checks kTables({check_gap_errors, check_factors, check_r_array_and_inverse_acf, check_ccf});

}  // namespace
}  // namespace armaid::checks

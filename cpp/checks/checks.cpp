// Checks of the core that need no Python, for the sanitizers and for other processors.
// Each runs at every SIMD level, against plain long-double or dense arithmetic.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numbers>
#include <numeric>
#include <random>

#include "armaid/correlation/acf.hpp"
#include "armaid/model/arma.hpp"
#include "armaid/model/forecast.hpp"
#include "armaid/numeric/simd.hpp"
#include "armaid/patterns/inference.hpp"
#include "armaid/patterns/tables.hpp"
#include "armaid/regression/subsets.hpp"
#include "armaid/select/box_cox.hpp"
#include "armaid/select/many.hpp"
#include "patterns/determinants.hpp"

using namespace armaid;
using Vector = std::vector<double>;

namespace {

int failures = 0;

void expect(bool holds, const char* what) {
  if (!holds && failures++ < 20)
    std::printf("FAILED at %s: %s\n", simd_name(simd_level()).c_str(), what);
}

void expect_near(double actual, double wanted, double tolerance, const char* what) {
  expect(std::fabs(actual - wanted) <= tolerance, what);
}

const Arma kMixed{{0.5, -0.6}, {0.7}, {}, {}, 0, 1, 20};
const Arma kSeasonal{{0.6}, {}, {}, {-0.6}, 12};

Vector sample(const Arma& model, Index n, unsigned seed = 1) {
  std::mt19937_64 random(seed);
  std::normal_distribution<double> normal;
  Vector x(n);
  for (double& value : x) value = normal(random);
  simulate(model, n, 1, x);
  return x;
}

Vector summed(Vector x) {
  std::partial_sum(x.begin(), x.end(), x.begin());
  return x;
}

Vector acf_of(const Series& x, Index max_lag, int threads = 1, bool exact = false) {
  Vector rho(max_lag + 1);
  acf(x, {false, Missing::skip, {threads, exact, {}}}, rho);
  return rho;
}

double plain_acf(const Series& x, Index lag) {
  long double mean = 0, squares = 0, products = 0;
  for (Index t = 0; t < x.size; ++t) mean += x[t] / static_cast<long double>(x.size);
  for (Index t = 0; t < x.size; ++t) {
    squares += (x[t] - mean) * (x[t] - mean);
    if (t >= lag) products += (x[t] - mean) * (x[t - lag] - mean);
  }
  return static_cast<double>(products / squares);
}

void check_acf() {
  for (const Index n : {2, 3, 7, 15, 16, 17, 33, 100, 2047, 2048, 2049, 3073, 66000}) {
    const Vector x = sample(kMixed, n);
    const std::vector<float> singles(x.begin(), x.end());
    for (const Series series : {Series(x), Series(std::span<const float>(singles))}) {
      for (const Index most : {1, 8, 17, 40, 97}) {
        const Index lag = std::min(most, n - 1);
        const double wanted = plain_acf(series, lag);
        expect_near(acf_of(series, lag)[lag], wanted, 1e-13, "the ACF");
        if (n < 4000)
          expect_near(acf_of(series, lag, 1, true)[lag], wanted, 1e-13, "the ACF from exact sums");
      }
    }
  }
}

void check_streams() {
  Vector x = sample(kMixed, 3000);
  x[5] = x[6] = x[1500] = kUndefined;
  LagSums sums(20);
  for (Index first = 0, size = 0; first < 3000; first += size) {
    size = std::min(3000 - first, 1 + first % 47);
    sums.append(LagSums(Series(x).slice(first, size), 20));
  }
  sums.require_consistent();
  Vector rho(21);
  acf(sums, x, {false, Missing::skip, {}}, rho);
  expect_near(rho[20], acf_of(x, 20)[20], 1e-13, "a stream with gaps");
}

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

// From the Cholesky factor of the covariance of the values that are there.
double dense_loglik(const Vector& x, const Arma& model) {
  Vector gamma(x.size()), centred;
  model_acf(model, true, gamma);
  std::vector<Index> seen;
  for (Index t = 0; t < std::ssize(x); ++t) {
    if (!std::isnan(x[t])) {
      seen.push_back(t);
      centred.push_back(x[t] - model.mean);
    }
  }
  const Index n = std::ssize(seen);
  Matrix<double> covariance(n, n);
  for (Index i = 0; i < n; ++i) {
    for (Index j = 0; j <= i; ++j) covariance[i][j] = gamma[seen[i] - seen[j]];
  }
  factor_symmetric(covariance);
  solve_lower(covariance, n, centred.data());
  double deviance = 0;
  for (Index i = 0; i < n; ++i)
    deviance += std::log(2 * std::numbers::pi * covariance[i][i]) +
                centred[i] * centred[i] / covariance[i][i];
  return -deviance / 2;
}

void check_likelihood() {
  for (const Order order :
       {Order{2, 0, 1, 0, 0, 0, 0, true}, Order{5, 0, 4}, Order{1, 0, 0, 0, 0, 1, 12}}) {
    Vector x = sample(order.period ? kSeasonal : Arma{kMixed.ar, kMixed.ma, {}, {}}, 120);
    for (const Index gaps : {0, 30}) {
      for (Index i = 0; i < gaps; ++i) x[i < 25 ? 40 + i : 3 * i] = kUndefined;
      const Fit found = fit(x, order, {Method::ml, Missing::skip, 1});
      expect_near(found.loglik, dense_loglik(x, found.model), 1e-5, "the likelihood");
      expect_near(innovations(x, found).loglik, found.loglik, 1e-5, "the innovations");
    }
  }
  const Vector x = sample(kMixed, 9000);
  const Fit by_sums = fit(x, {2, 0, 1, 0, 0, 0, 0, true});
  expect_near(by_sums.loglik, innovations(x, by_sums).loglik, 1e-4, "the likelihood from sums");
  expect_near(fit(x, by_sums.order, {Method::css}).model.ma[0], by_sums.model.ma[0], 0.005, "CSS");

  const Vector walk = summed(sample({}, 50));
  const Fit plain = fit(walk, {0, 1, 0});
  Vector means(40), errors(40);
  forecast(walk, plain, means, errors);
  expect(means.back() == walk.back(), "a walk's forecast");
  expect_near(errors.back(), std::sqrt(40 * plain.model.sigma2), 1e-9, "a walk's forecast error");
}

void check_readings() {
  const Vector x = sample(kMixed, 3000);
  const auto among_first = [](const std::vector<Suggestion>& orders) {
    return std::any_of(orders.begin(), orders.begin() + 3,
                       [](const Suggestion& o) { return o.p == 2 && o.q == 1; });
  };
  const Grid grid{4, 4};
  const TestedTable triangle = eacf(x, grid, true), rectangle = scan(x, grid);
  for (const TestedTable* table : {&triangle, &rectangle}) {
    expect(table->significant[grid.index(2, 0)] && table->pvalues[grid.index(2, 1)] > 1e-4,
           "the EACF and SCAN");
    expect(!rank_vertices(table->values, table->significant, grid, Region::triangle).empty(),
           "their vertices");
  }
  expect(among_first(rank_cells(minic(x, grid).bic, grid)), "MINIC");
  expect(among_first(suggest_orders({acf_of(x, 12), 3000}, 4, 4, 3)), "the patterns");
  expect(best_subsets(x, {6, 6}, 8).models.size() == 8, "subsets");
  expect(adf(x, Trend::linear, 12, LagChoice::aic).pvalue < 0.01, "ADF");
  expect(adf(summed(summed(x)), Trend::constant, 12, LagChoice::bic).pvalue > 0.01,
         "ADF in double-double");
  expect(kpss(summed(x), Trend::constant).pvalue < 0.05, "KPSS");
  Vector skewed = sample(kSeasonal, 300);
  for (double& value : skewed) value = std::exp(value);
  const Vector profile = box_cox_profile(skewed, Vector{-1, 0, 1}, false).loglik;
  expect(profile[1] > std::max(profile[0], profile[2]), "Box-Cox");
}

void check_identify() {
  expect(identify(sample(kMixed, 800)).fit.order == Order{2, 0, 1, 0, 0, 0, 0, true},
         "a mixed model");
  expect(identify(sample(kSeasonal, 400)).fit.order == Order{1, 0, 0, 0, 0, 1, 12},
         "a seasonal model");
  // Short, flat and gapped series reach the corners where an index could stray.
  for (Index n = 3; n < 45; n += 1 + n / 12) {
    Vector spike(n), gapped = summed(sample(kSeasonal, n + 2));
    spike[n / 2] = 1;
    gapped[1] = gapped[n / 2 + 1] = kUndefined;
    for (const Vector& x :
         {Vector(n, 3), summed(Vector(n, 0.1)), spike, gapped, summed(summed(sample({}, n)))}) {
      for (const Index period : {0, 2, 12}) {
        IdentifyOptions options;
        options.missing = Missing::skip;
        if (period) options.period = period;
        Vector means(30), errors(30);
        forecast(x, identify(x, options).fit, means, errors);
        expect(std::isfinite(means.back() + errors.back()), "an awkward series");
      }
    }
  }
}

void check_threads() {
  const Vector x = sample(kMixed, 400'000);
  expect(acf_of(x, 40, 4) == acf_of(x, 40, 1), "the ACF on threads");

  Vector values(x.begin(), x.begin() + 64 * 60);
  values[70] = values[700] = kInfinity;
  const Panel panel{values, 64, 60};
  IdentifyOptions options;
  const auto forecasts = [&](int threads) {
    options.threads = threads;
    Vector rows(64 * fit_row_width(options)), means(64 * 3), errors(64 * 3);
    expect(identify_many(panel, options, {}, rows).size() == 2, "bad series fail alone");
    forecast_many(panel, rows, threads, means, errors);
    std::erase_if(means, [](double value) { return std::isnan(value); });
    return means;
  };
  expect(forecasts(4) == forecasts(1), "identify on threads");

  struct Stop {};
  try {
    const InterruptScope scope([] { throw Stop{}; });
    parallel_for(Index{1} << 40, 4, [](Index) {});
    expect(false, "an interrupt ends the loop");
  } catch (const Stop&) {
  }
}

}  // namespace

// With the argument "threads", runs the threaded paths alone.
int main(int count, char**) {
  check_threads();
  for (const std::string& level : count > 1 ? std::vector<std::string>{} : usable_simd_levels()) {
    use_simd_level(level);
    check_acf();
    check_streams();
    check_sweep();
    check_likelihood();
    check_readings();
    check_identify();
    std::printf("checked %s\n", level.c_str());
  }
  std::printf("%d failures\n", failures);
  return failures > 0;
}

// Two kinds of season are sought. A repeating shape shows as power at all the harmonics of its
// period, which folding the series measures. A seasonal AR or MA term shows as a spike in the ACF.
// Either must then beat a model without it, allowing for the number of periods tried.
#include <algorithm>
#include <numeric>

#include "armaid/correlation/acf.hpp"
#include "armaid/numeric/distributions.hpp"
#include "armaid/select/seasonality.hpp"
#include "correlation/durbin.hpp"
#include "orders/order_search.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

constexpr std::size_t kMostValues = 8192;
constexpr Index kShortest = 12, kVerified = 4;
constexpr double kFalseAlarms = 0.02;
constexpr double kCostOfASeason = 2.5;  // above AIC's 2, so that a multiple of the period loses

struct Whitening {
  Vector ar;
  double bic;
};

// The autoregression with the least BIC. `floor` is the variance that counts as none.
Whitening whitening(const Vector& x, Index max_order, double floor) {
  Vector gamma(max_order + 1);
  acf(x, {true, Missing::raise, {1, false, {}}}, gamma);
  gamma[0] += floor;
  const double n = static_cast<double>(x.size());
  Whitening best{{}, n * std::log(gamma[0])};
  for (Durbin<double> fit{gamma.data()}; std::ssize(fit.ar) < max_order && fit.advance();) {
    const double bic = n * std::log(fit.variance) + fit.ar.size() * std::log(n);
    if (bic < best.bic) best = {fit.ar, bic};
  }
  return best;
}

// Leaves the mean of each season, and returns the sum of squares that they account for.
double fold(const Vector& x, Index period, Vector& means) {
  const Index size = std::ssize(x), whole = size / period, rest = size % period;
  means.assign(period, 0);
  for (Index first = 0; first < size; first += period) {
    const Index count = std::min(period, size - first);
    for (Index i = 0; i < count; ++i) means[i] += x[first + i];
  }
  double squares = 0;
  const double shares[] = {1.0 / whole, 1.0 / (whole + 1)};
  for (Index i = 0; i < period; ++i) {
    squares += means[i] * means[i] * shares[i < rest];
    means[i] *= shares[i < rest];
  }
  return squares;
}

// Of a small search, with seasonal terms if there is a period.
double best_bic(const Vector& x, Index period) {
  Likelihood likelihood(x, {0, 0, period}, Method::ml, 1);
  if (likelihood.is_constant()) return -kInfinity;
  const Index seasonal = period > 0, n = likelihood.size();
  OrderSearch search(
      likelihood, {{3, 0, 3, seasonal, 0, seasonal, period, true}, false, n / 4, Criterion::bic});
  search.coarse_search();
  search.stepwise_search();
  return search.best_score() + 2 * n * std::log(likelihood.units());
}

Vector without_season(Vector x, Index period) {
  Vector means;
  fold(x, period, means);
  for (std::size_t t = 0; t < x.size(); ++t) x[t] -= means[t % period];
  return x;
}

// x has unit variance.
Index repeating_period(const Vector& x, Index longest) {
  constexpr double kFloor = 1e-12;
  Vector flat = prefilter(x, whitening(x, 1, kFloor).ar), means;
  const double n = static_cast<double>(x.size()),
               mean = std::accumulate(flat.begin(), flat.end(), 0.0) / flat.size();
  for (double& value : flat) value -= mean;
  const double total = std::inner_product(flat.begin(), flat.end(), flat.begin(), 0.0);
  std::vector<std::pair<double, Index>> scores;
  for (Index period = 2; period <= longest; ++period) {
    const double left = std::max(1 - fold(flat, period, means) / total, kFloor);
    scores.emplace_back((n - period / 2.0) * std::log(left) + kCostOfASeason * (period - 1),
                        period);
  }
  std::ranges::sort(scores);
  scores.resize(std::min<Index>(kVerified, longest - 1));

  const Index max_order = std::min<Index>(6, std::ssize(x) / 10);
  const double without = whitening(x, max_order, kFloor).bic;
  // What the season gains, if that is significant. The factor corrects for short series.
  const auto gain_of = [&](double fall, Index period) {
    const double ratio = fall * (1 - (period + max_order) / (2 * n));
    return chi_square_tail(ratio, period - 1) < kFalseAlarms / longest
               ? ratio - kCostOfASeason * (period - 1)
               : 0;
  };
  Index best = 1;
  double most = 0;
  for (const auto& [score, period] : scores) {
    if (score > 0) break;
    const double gain =
        gain_of(without - whitening(without_season(x, period), max_order, kFloor).bic, period);
    if (gain > most) {
      most = gain;
      best = period;
    }
  }
  // A short autoregression cannot whiten every ARMA process, so the likelihood has the last word.
  return best > 1 && gain_of(best_bic(x, 0) - best_bic(without_season(x, best), 0), best) > 0 ? best
                                                                                              : 1;
}

Index correlated_period(const Vector& x, Index longest) {
  constexpr Index kLeast = 4;  // ordinary ARMA terms serve shorter lags
  if (longest < kLeast) return 1;
  Vector rho(longest + 1);
  acf(prefilter(x, whitening(x, kLeast - 1, 1e-12).ar), {true, Missing::raise, {1, false, {}}},
      rho);
  const auto spike = std::ranges::max_element(rho.begin() + kLeast, rho.end(), {},
                                              [](double r) { return std::fabs(r); });
  if (!(2 * normal_cdf(-std::fabs(*spike / rho[0]) * std::sqrt(x.size())) <
        2 * kFalseAlarms / longest))
    return 1;
  const Index period = spike - rho.begin();
  return best_bic(x, period) < best_bic(x, 0) - 2 * std::log(longest) ? period : 1;
}

}  // namespace

Period find_period(Values all) {
  const Values x = all.last(std::min(all.size(), kMostValues));
  if (std::ssize(x) < kShortest) return {};
  for (Index d = 0;; ++d) {
    const Likelihood standardised(x, {d}, Method::css, 1);
    if (standardised.is_constant()) return {};
    const Vector w(standardised.differences().begin(), standardised.differences().end());
    if (d < 2 && kpss(w, Trend::constant).pvalue < 0.05) continue;
    const Index longest = std::min<Index>(std::ssize(x) / 3, kLongestFoundPeriod);
    const Index period = repeating_period(w, longest);
    return period > 1 ? Period{period, true} : Period{correlated_period(w, longest)};
  }
}

}  // namespace armaid

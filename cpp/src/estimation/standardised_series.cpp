#include "estimation/standardised_series.hpp"

#include <algorithm>
#include <cmath>

#include "correlation/lag_products.hpp"
#include "correlation/product_sums.hpp"
#include "model/missing_values.hpp"
#include "numeric/blas.hpp"
#include "numeric/double_double.hpp"

namespace armaid {
namespace {

// Lagged sums this far out serve MA roots up to about 0.95, and seasonal ones up to 0.8.
Index first_lags(Index period) { return std::max<Index>(512, 128 * period); }
constexpr Index kLongRatio = 16;  // of length to lags, from which the sums are the faster way

// Nothing, unless they are few enough to be taken as spikes. Under a repeated difference a gap
// among the first values would shift that likelihood by a constant.
std::vector<Index> sparse_gaps(const Series& x, const Survey& facts, const Differencing& by) {
  constexpr Index kValuesPerGap = 16;
  const bool shifts = facts.first_gap < by.lost() && std::max(by.d, by.D) > 1;
  if (shifts || kValuesPerGap * (x.size - facts.observed) > x.size || x.size > kMostInLanes)
    return {};
  std::vector<Index> gaps;
  for (Index t = facts.first_gap; t < x.size; ++t) {
    if (std::isnan(x[t])) gaps.push_back(t);
  }
  return gaps;
}

// Of the differences, once x is scaled.
double rounding_of(const Series& x, const Differencing& by) {
  const int doublings = static_cast<int>(by.d + by.D + 1);
  return by.lost() ? std::ldexp(x.rounding(), doublings) : 0;
}

}  // namespace

StandardisedSeries::StandardisedSeries(const Series& x, const Differencing& by, Method method,
                                       int threads)
    : source_(x), method_(method), threads_(threads), period_(by.period) {
  const Survey facts = survey(x, threads);
  const bool gaps = facts.first_gap >= 0;
  scale_ = facts.scale();
  terms_ = facts.observed - by.lost();
  const DifferencedSeries differences(x, by, scale_);
  length_ = differences.size();
  const bool may_stream = method == Method::ml && !gaps && length_ > kMostInLanes;
  if (may_stream && !differences.is_constant(rounding_of(x, by))) {
    unstored_ = differences;
    standardise_by_sums();
    return;
  }
  store_differences(facts, by);
  if (method != Method::ml) return;
  if (gaps) {
    sparse_gaps_ = sparse_gaps(x, facts, by);
  } else if (!constant_) {
    sum_lags(first_lags(by.period));
  }
}

void StandardisedSeries::store_differences(const Survey& facts, const Differencing& by) {
  const bool gaps = facts.first_gap >= 0;
  if (gaps) {
    levels_ = DifferencedSeries(source_, {}, scale_).last(source_.size);
    differences_ = difference(interpolated(levels_), by);
  } else {
    differences_ = DifferencedSeries(source_, by, scale_).last(length_);
  }
  standardise_differences(by);
  if (gaps) standardise_levels(by);
}

void StandardisedSeries::standardise_by_sums() {
  const Index wanted = first_lags(period_);
  const LagSums sums = lag_sums_to(terms_ < kLongRatio * wanted ? 0 : wanted);
  centre_ = sums.frame.centre + sums.mean().hi;
  spread_ = std::sqrt(sums.products_about(sums.mean())[0].hi / length_);
  if (sums.max_lag() > 0) take_sums(sums);
}

void StandardisedSeries::write(Index first, Index count, double* out) const {
  if (!unstored_) {
    std::copy_n(differences_.begin() + first, count, out);
    return;
  }
  unstored_->write(first, Output(out, count), centre_);
  scale(Output(out, count), 1 / spread_);
}

// The observed differences give the centre, unless gaps leave fewer than half of them.
void StandardisedSeries::standardise_differences(const Differencing& by) {
  const bool gaps = !levels_.empty();
  Survey changes = gaps ? survey(difference(levels_, by)) : survey(differences_);
  if (gaps && 2 * changes.observed < terms_) changes = survey(differences_);
  const double rounding = rounding_of(source_, by);
  constant_ = changes.highest - changes.lowest <= rounding;
  centre_ = constant_ && std::fabs(changes.mean) <= rounding ? 0 : changes.mean;
  if (constant_) {
    spread_ = centre_ ? std::fabs(centre_) : 1;
  } else {
    double squares = 0;
    for (const double value : differences_) squares += (value - centre_) * (value - centre_);
    spread_ = std::sqrt(squares / differences_.size());
  }
  for (double& value : differences_) value = (value - centre_) * (1 / spread_);
}

// Takes off the trend whose differences are the centre.
void StandardisedSeries::standardise_levels(const Differencing& by) {
  const Index size = std::ssize(levels_);
  differencing_ = by.coefficients();
  std::vector<double> trend(size, by.lost() ? levels_[0] : 0);
  for (Index t = by.lost(); t < size; ++t) {
    trend[t] = centre_;
    for (Index i = 0; i < by.lost(); ++i) trend[t] += differencing_[i] * trend[t - 1 - i];
  }
  for (Index t = 0; t < size; ++t) levels_[t] = (levels_[t] - trend[t]) / spread_;
}

LagSums StandardisedSeries::lag_sums_to(Index lags) const {
  const SumOptions options{.threads = threads_, .engine = {}};
  return unstored_ ? lag_sums(*unstored_, lags, options) : LagSums(differences_, lags, options);
}

void StandardisedSeries::sum_lags(Index lags) {
  if (terms_ >= kLongRatio * lags) take_sums(lag_sums_to(lags));
}

void StandardisedSeries::take_sums(const LagSums& sums) {
  const double unit = unstored_ ? 1 / spread_ : std::ldexp(1.0, sums.frame.exponent);
  const DoubleDouble zero =
      unstored_ ? exact_sum(centre_, -sums.frame.centre) : sums.standardised(0);
  products_.clear();
  ends_.clear();
  for (const auto value : sums.products_about(zero)) products_.push_back(value.hi * unit * unit);
  for (Index k = 0; k <= sums.max_lag(); ++k)
    ends_.push_back((sums.ends[k] - zero * (2 * sums.pairs[k])).hi * unit);
}

Observations StandardisedSeries::observations() const {
  const bool conditional = method_ == Method::css;
  if (!levels_.empty()) {
    return {.values = levels_.data(),
            .size = std::ssize(levels_),
            .conditional = conditional,
            .gaps = true,
            .differencing = differencing_.data(),
            .lost = std::ssize(differencing_),
            .sparse_gaps = sparse_gaps_.data(),
            .sparse_count = std::ssize(sparse_gaps_),
            .interpolated = differences_.data()};
  }
  return {.values = differences_.data(),
          .size = length_,
          .conditional = conditional,
          .products = products_.data(),
          .ends = ends_.data(),
          .max_lag = std::ssize(products_) - 1,
          .source = unstored_ ? this : nullptr};
}

std::vector<double> StandardisedSeries::products_about(double mean, Index max_lag) const {
  const bool is_summed = max_lag < std::ssize(products_);
  if (!is_summed && !unstored_) return lag_products(differences_, mean, max_lag, threads_);
  std::vector<double> products(max_lag + 1);
  if (!is_summed) {
    const LagSums sums = lag_sums_to(max_lag);
    const auto about = sums.products_about(sums.standardised(centre_) + mean * spread_);
    for (Index k = 0; k <= max_lag; ++k) products[k] = about[k].hi / (spread_ * spread_);
    return products;
  }
  for (Index k = 0; k <= max_lag; ++k)
    products[k] = products_[k] - mean * (ends_[k] - mean * (terms_ - k));
  return products;
}

std::vector<double> StandardisedSeries::part(Index first, Index count) const {
  std::vector<double> values(count);
  write(first, count, values.data());
  return values;
}

double StandardisedSeries::log_units() const { return std::log(spread_) - std::log(scale_); }

}  // namespace armaid

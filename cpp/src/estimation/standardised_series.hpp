// A series as the likelihood sees it: differenced, centred, and scaled to unit variance, so that
// units cannot matter.
#pragma once

#include <optional>

#include "armaid/correlation/lag_sums.hpp"
#include "kalman/likelihood_kernel.hpp"
#include "sums/differenced_series.hpp"

namespace armaid {

// The differences of a very long series are not stored, as its lagged sums and its ends mostly
// suffice.
class StandardisedSeries final : public ValueSource {
 public:
  // x must be trimmed. A positive `by.period` announces seasonal terms.
  StandardisedSeries(const Series& x, const Differencing& by, Method method, int threads);

  const Series& source() const { return source_; }
  Method method() const { return method_; }
  int threads() const { return threads_; }
  Index period() const { return period_; }
  Index size() const { return terms_; }     // the differences that were observed
  Index length() const { return length_; }  // all of them
  bool has_gaps() const { return !levels_.empty(); }
  bool is_stored() const { return !unstored_; }

  // The innovations that are worth keeping for a Hessian, because gaps make a pass dear.
  Index sample_across_gaps() const;

  // Whether the differences are all the same, and whether they are all zero, within rounding.
  bool is_constant() const { return constant_; }
  bool is_zero() const { return constant_ && centre_ == 0; }

  // These give the values, interpolated across gaps. Only the method css is sure to store them.
  Values differences() const { return differences_; }
  void write(Index first, Index count, double* out) const override;
  std::vector<double> part(Index first, Index count) const;
  Observations observations() const;

  // The mean to start from; without a constant, the one that stands for zero.
  double start_mean(bool constant) const { return constant ? 0 : -centre_ / spread_; }
  // These lead back to the units of x.
  double units() const { return spread_ / scale_; }
  double log_units() const;
  double original_mean(double mean) const { return (centre_ + mean * spread_) / scale_; }

  // A long series keeps its lagged sums.
  bool is_long() const { return !products_.empty(); }
  Index summed_lags() const { return std::ssize(products_) - 1; }
  bool may_use_sums() const;
  // Σ (z[t] - mean)(z[t+k] - mean) at lags 0..max_lag.
  std::vector<double> products_about(double mean, Index max_lag) const;

 private:
  void store_differences(const Survey& facts, const Differencing& by);
  void standardise_by_sums();
  void standardise_differences(const Differencing& by);
  void standardise_by_blocks();
  void standardise_levels(const Differencing& by);
  LagSums lag_sums_to(Index lags) const;
  void take_sums(const LagSums& sums);

  Series source_;
  Method method_;
  int threads_;
  Index period_;
  double scale_;            // the power of two that x is multiplied by
  double centre_, spread_;  // of the scaled differences
  bool constant_ = false;
  Index terms_, length_;
  std::vector<double> differences_;
  std::optional<DifferencedSeries> unstored_;  // in their place, and not yet standardised

  // With gaps.
  std::vector<double> levels_, differencing_;
  std::vector<Index> sparse_gaps_;

  // For a long series, as in LagSums.
  std::vector<double> products_, ends_;
};

}  // namespace armaid

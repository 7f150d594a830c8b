// The likelihood of one differenced series, for any ARMA order.
#pragma once

#include <optional>

#include "armaid/correlation/lag_sums.hpp"
#include "correlation/differenced_series.hpp"
#include "estimation/parameters.hpp"
#include "kalman/likelihood_kernel.hpp"
#include "numeric/dense.hpp"

namespace armaid {

// The deviance is -2 log L with σ² concentrated out, less a constant.
struct ValueAndGradient {
  double deviance = kInfinity;
  double variance = 0;  // the estimate of σ²
  Index terms = 0;
  std::vector<double> gradient;
};

inline ValueAndGradient perfect_fit(Index terms) {
  return {.deviance = -kInfinity, .variance = 0, .terms = terms, .gradient = {}};
}

// The most values that pass through the lanes at once, since each takes a vector of memory.
inline constexpr Index kMostInLanes = Index{1} << 19;

// What the optimiser minimises.
class Objective {
 public:
  // With the lower triangle of Gauss and Newton's second derivatives, if asked.
  virtual void evaluate(const Order& order, const Point& point, ValueAndGradient& out,
                        Matrix<double>* hessian = nullptr) = 0;
  // It may leave the gradient out.
  virtual void evaluate_deviance(const Order& order, const Point& point, ValueAndGradient& out) {
    evaluate(order, point, out);
  }

 protected:
  ~Objective() = default;
};

// Works on the differences, centred and scaled to unit variance, so that units cannot matter.
// Those of a very long series are not stored, as its lagged sums and its ends mostly suffice.
// It keeps working memory, and so serves one thread.
class Likelihood final : public Objective, private ValueSource {
 public:
  // x must be trimmed. A positive `by.period` announces seasonal terms.
  Likelihood(const Series& x, const Differencing& by, Method method, int threads);

  Index size() const { return terms_; }
  bool is_long() const { return !products_.empty(); }
  // Interpolated across gaps. Only the method css is sure to have stored them.
  Values differences() const { return differences_; }

  // Whether the differences are all the same, and whether they are all zero, within rounding.
  bool is_constant() const { return constant_; }
  bool is_zero() const { return constant_ && centre_ == 0; }

  // The mean to start from; without a constant, the one that stands for zero.
  double start_mean(bool constant) const { return constant ? 0 : -centre_ / spread_; }
  // About that mean.
  std::vector<double> autocorrelations(Index max_lag, bool constant) const;
  std::vector<double> seasonal_autocorrelations(Index period, Index seasons, bool constant) const;

  // As `start_mean`, but it fades out the ends. Those of a sharp cycle would move the mean by far
  // more than the spectrum at frequency zero allows.
  double tapered_mean(bool constant) const;
  // About that mean.
  std::vector<double> burg_reflections(Index order, bool constant) const;

  // Of the last values, at most so many. Like the rest here, they see gaps interpolated.
  std::vector<double> last_residuals(const Order& order, const Point& point, Index most) const;
  // Values with the ACF of all the residuals: themselves, or those of a long series' surrogate.
  std::vector<double> residuals_for_acf(const Order& order, const Point& point);

  // Of points laid end to end. The differences between `nearby` ones are smooth.
  void deviances(const Order& order, Values points, Output out, bool nearby = false);

  void evaluate(const Order& order, const Point& point, ValueAndGradient& out,
                Matrix<double>* hessian = nullptr) override;
  void evaluate_deviance(const Order& order, const Point& point, ValueAndGradient& out) override;

  // A step of Fisher scoring for each of many orders, with an approximate deviance. Where that is
  // not allowed, no step is proposed and the predicted decrease stays infinite.
  void take_scoring_steps(std::span<ScoringStep> steps);
  // Only their deviances, which are exact.
  void evaluate_without_steps(std::span<ScoringStep> steps);
  bool has_surrogate() { return !surrogate().empty(); }
  // Not with gaps, nor for a very long series that has no surrogate.
  bool allows_fisher_scoring();
  // Allows it with the gaps interpolated, for a caller that wants starts and no scores.
  void score_across_gaps() { scores_across_gaps_ = true; }

  double loglik(double deviance, Index terms) const;
  // The size of 1 here, in the units of x.
  double units() const { return spread_ / scale_; }

  // In the caller's units, without standard errors.
  Fit fit_at(const Order& order, const Point& point, const ValueAndGradient& at) const;

 private:
  void store_differences(const Survey& facts, const Differencing& by);
  void standardise_by_sums();
  void write(Index first, Index count, double* out) const override;
  std::vector<double> first_differences(Index count) const;
  std::vector<double> last_differences(Index count) const;
  void standardise_differences(const Differencing& by);
  void standardise_levels(const Differencing& by);
  std::vector<double> products_about(double mean, Index max_lag) const;
  Observations observations() const;
  Values surrogate();
  void write_difference_points(const Order& order, const Point& point, double share, bool central);
  LagSums lag_sums_to(Index lags) const;
  void sum_lags(Index lags);
  void take_sums(const LagSums& sums);
  void count_full_pass();

  Series source_;
  Method method_;
  int threads_;
  Index period_;
  double scale_;            // the power of two that x is multiplied by
  double centre_, spread_;  // of the scaled differences
  bool constant_ = false;
  Index terms_, length_;  // the differences that were observed, and all of them
  std::vector<double> differences_;
  std::optional<DifferencedSeries> unstored_;  // in their place, and not yet standardised

  // With gaps.
  std::vector<double> levels_, differencing_;
  std::vector<Index> sparse_gaps_;
  bool scores_across_gaps_ = false;

  // For a long series, as in LagSums.
  std::vector<double> products_, ends_;
  Index full_passes_ = 0;
  bool last_by_sums_ = false;  // whether they served the last evaluation
  std::optional<std::vector<double>> surrogate_;

  // Working memory of the finite differences.
  std::vector<double> points_, increments_, cross_;
  std::vector<Evaluation> evaluations_;
};

}  // namespace armaid

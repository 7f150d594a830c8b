// The likelihood of one differenced series, for any ARMA order.
#pragma once

#include "estimation/parameters.hpp"
#include "kalman/likelihood_kernel.hpp"
#include "numeric/dense.hpp"

namespace armaid {

// -2 log L with σ² concentrated out, less a constant, and its derivatives.
struct ValueAndGradient {
  double deviance = kInfinity, variance = 0;
  Index terms = 0;
  std::vector<double> gradient;
};

// What the optimiser climbs.
class Objective {
 public:
  // With the lower triangle of Gauss and Newton's second derivatives, if asked.
  virtual void evaluate(const Order& order, const Point& point, ValueAndGradient& out,
                        Matrix<double>* curvature = nullptr) = 0;

 protected:
  ~Objective() = default;
};

// Works on the differences, centred and scaled to unit variance, so that units cannot matter.
// It keeps working memory, and so serves one thread.
class Likelihood final : public Objective {
 public:
  // x must be trimmed. A positive `by.period` announces seasonal terms.
  Likelihood(const Series& x, const Differencing& by, Method method, int threads);

  Index size() const { return terms_; }
  bool is_long() const { return !products_.empty(); }
  Values differences() const { return differences_; }  // interpolated across gaps

  // Whether the differences are all the same, and whether they are all zero, within rounding.
  bool is_constant() const { return constant_; }
  bool is_zero() const { return constant_ && centre_ == 0; }

  // The mean to start from; without a constant, the one that stands for zero.
  double start_mean(bool constant) const { return constant ? 0 : -centre_ / spread_; }
  // About that mean.
  std::vector<double> autocorrelations(Index max_lag, bool constant) const;

  // Of points laid end to end. The differences between `nearby` ones are smooth.
  void deviances(const Order& order, Values points, Output out, bool nearby = false);

  void evaluate(const Order& order, const Point& point, ValueAndGradient& out,
                Matrix<double>* curvature = nullptr) override;

  // A quick look at many orders at once. The deviances are rough. Where the series is too long or
  // too full of gaps for Fisher scoring, no step is proposed and the promise stays infinite.
  void take_scoring_steps(std::span<ScoringStep> probes);
  bool allows_fisher_scoring() const;

  double loglik(double deviance, Index terms) const;
  double units() const { return spread_ / scale_; }

  // In the caller's units, without standard errors.
  Fit fit_at(const Order& order, const Point& point, const ValueAndGradient& slope) const;

 private:
  Observations observations() const;
  void probe_without_steps(std::span<ScoringStep> probes);
  void lay_out_steps(const Order& order, const Point& point, double share, bool central);
  void sum_lags(Index lags);

  Series source_;
  Method method_;
  int threads_;
  double scale_, centre_, spread_;
  bool constant_;
  Index terms_, full_passes_ = 0;
  std::vector<double> differences_, levels_, differencing_, products_, ends_;
  std::vector<double> points_, steps_, cross_;
  std::vector<Index> sparse_gaps_;
  std::vector<Evaluation> evaluations_;
};

}  // namespace armaid

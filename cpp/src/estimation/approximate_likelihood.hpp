// Steps of Fisher scoring for many orders at once, with approximate deviances.
#pragma once

#include "estimation/objective.hpp"
#include "estimation/standardised_series.hpp"

namespace armaid {

class ApproximateLikelihood {
 public:
  // Interpolated gaps suit a caller that wants starts, and no scores.
  enum class Gaps { skipped, interpolated };

  // `exact` stands in where there is no approximation.
  ApproximateLikelihood(const StandardisedSeries& series, ExactObjective& exact,
                        Gaps gaps = Gaps::skipped)
      : series_(series), exact_(exact), gaps_(gaps) {}

  const StandardisedSeries& series() const { return series_; }

  bool has_surrogate() { return !surrogate().empty(); }
  // It is not allowed across gaps that are skipped, nor for a very long series with no surrogate.
  bool allows_fisher_scoring();

  // Where scoring is not allowed, no step is proposed and the predicted decrease stays infinite.
  void take_scoring_steps(std::span<ScoringStep> steps);
  // This writes only their deviances, which are exact.
  void evaluate_without_steps(std::span<ScoringStep> steps);

  // Values with the ACF of all the residuals: themselves, or those of a long series' surrogate.
  std::vector<double> residuals_for_acf(const Order& order, const Point& point);

 private:
  Values surrogate();

  const StandardisedSeries& series_;
  ExactObjective& exact_;
  const Gaps gaps_;
  std::optional<std::vector<double>> surrogate_;
};

}  // namespace armaid

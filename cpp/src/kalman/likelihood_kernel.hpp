// The Kalman filter with one model in each vector lane.
#pragma once

#include "armaid/model/fit.hpp"
#include "kalman/tuning.hpp"
#include "simd/dispatch.hpp"

namespace armaid {

// Values that are too many to store, and are worked out when they are asked for.
class ValueSource {
 public:
  virtual void write(Index first, Index count, double* out) const = 0;

 protected:
  ~ValueSource() = default;
};

// A periodogram at the frequencies π k / lags, for k = 0..lags, times the weights that integrate
// it.
struct Spectrum {
  Index lags;                     // a power of two
  const double *cosines, *sines;  // of those frequencies, for k < 2 lags
  const double *power, *errors;   // the second bounds the error of the first
};

struct Observations {
  const double* values;
  Index size;
  bool conditional;
  // With gaps, the values are levels, and these `lost` coefficients difference them.
  bool gaps = false;
  const double* differencing = nullptr;
  Index lost = 0;
  const Spectrum* spectrum = nullptr;   // of a long series without gaps, if it serves the models
  const ValueSource* source = nullptr;  // in place of the values, for an exact likelihood
  // If the gaps are sparse: where they are. `source` then gives the differences, with any values in
  // the gaps.
  const Index* sparse_gaps = nullptr;
  Index sparse_count = 0;
};

struct Evaluation {
  double squares, log_determinant;  // Σ v² / F and Σ log F; NaN if the filter lost its precision
  Index terms;
  Index work = 0;  // that the filter of a series without gaps did, in updates of one gain
};

// A series without gaps, or else a surrogate for a longer one: an impulse response with the same
// autocovariances, which follows zeros and has no mean.
struct ScoredSeries {
  const double* values;
  Index size;
  Index terms;  // of the series itself
  double mean;  // likewise, where this is a surrogate

  bool is_surrogate() const { return size != terms; }
};

// A point of some order, and where a step of Fisher scoring would go from it.
struct ScoringStep {
  Order order;
  const double* point;
  double* next;
  Evaluation evaluation{};
  double deviance = kInfinity;
  double predicted_decrease = kInfinity;  // of the fall in deviance
};

// The polynomials are multiplied out, and held as in polynomial.hpp.
struct ExpandedModel {
  const double *ar, *ma;
  Index p, q;
  double mean;
};

// Where the covariances of the errors over the first steps past the data go, in units of σ². They
// fill the lower triangle of a square matrix.
struct JointErrors {
  Index steps = 0;
  double* covariances = nullptr;
};

// A prediction of the value `steps` ahead is linear in the filter's state. These are its weights.
struct Lead {
  Index steps = 1;
  const double* impulse = nullptr;  // the first `steps` weights of 1 / (ar(B) × the differences)
  const double* of_past = nullptr;  // for the values that the differences reach, the latest first
  double of_mean = 0;
};

// One-step predictions and their variances for positions first..size + horizon - 1, with the future
// taken as missing. NaN where the data so far say nothing.
struct PredictionTask {
  ExpandedModel model;
  const double* values;
  Index first;
  double *predictions, *variances;
  JointErrors joint{};  // only for a lone task
  Lead lead{};          // likewise; past one step, it predicts nothing beyond the data
};

struct LikelihoodKernels {
  // A point holds the reflection coefficients of ar, ma, seasonal ar and seasonal ma, then the
  // mean. `nearby` points take the same short cuts as the first, so their differences are smooth.
  // For them `products` receives the count × count sums of products of their innovations'
  // differences from the first's, scaled up from the first `sampled` terms, unless that is 0.
  void (*evaluate)(const Observations& data, const Order& order, const double* points, Index count,
                   bool nearby, Evaluation* out, Index sampled, double* products);

  // For orders of one period. Alike orders should be neighbours.
  void (*score)(const ScoredSeries& data, ScoringStep* steps, Index count);

  // The tasks share the size, the gaps and the differencing of `data`.
  void (*predict)(const Observations& data, const PredictionTask* tasks, Index count,
                  Index horizon);

  template <Simd>
  static const LikelihoodKernels& at();
};

}  // namespace armaid

// The choice between the two filters that skip missing values.
#pragma once

#include "kalman/dense_gap_filter.hpp"
#include "kalman/gap_filter.hpp"

namespace armaid {
inline namespace ARMAID_LEVEL {

// Whether the differences alone would let the variance grow so far across `steps` missing values
// that only a square root of the covariance keeps enough digits.
inline bool outgrows_a_covariance(const Observations& data, Index steps) {
  constexpr double kMostVariance = 1e5;
  Taps taps(data.lost);
  taps.find(data.differencing, data.lost);
  const Scratch psi(steps);
  double variance = 0;
  for (Index t = 0; t < steps && variance <= kMostVariance; ++t) {
    psi.data[t] = t == 0;
    for (const Index i : taps)
      psi.data[t] += i < t ? data.differencing[i] * psi.data[t - 1 - i] : 0;
    variance += psi.data[t] * psi.data[t];
  }
  return variance > kMostVariance;
}

// Whether the MA part of the first model still remembers a gap after that many steps.
inline bool remembers_after(const LaneModels& m, Index steps) {
  constexpr double kClearTrace = 0.1;  // of a unit spike
  Taps taps(m.q);
  taps.find(m.ma, m.q);
  const Scratch response(steps + m.q);
  for (Index t = 0; t < steps + m.q; ++t) {
    double value = t == 0;
    for (const Index i : taps) value += i < t ? lane(m.ma[i], 0) * response.data[t - 1 - i] : 0;
    if (t >= steps && std::fabs(value) > kClearTrace) return true;
    response.data[t] = value;
  }
  return false;
}

// GapFilter's cost grows with the gaps that the model still remembers, and DenseGapFilter's with
// the square of q. They break even at about these figures.
inline bool has_dense_gaps(const Observations& data, const LaneModels& m) {
  constexpr Index kShortestState = 12, kStatesRemembered = 20;
  constexpr Index kLeastRemembered = 4, kErrorsPerGap = 8;
  const Index state = m.r + data.lost;
  if (data.conditional || state < kShortestState) return false;
  Index gaps = 0, run = 0, longest_run = 0;
  for (Index t = 0; t < data.size; ++t) {
    run = data.values[t] == data.values[t] ? 0 : run + 1;
    gaps += run > 0;
    longest_run = run > longest_run ? run : longest_run;
  }
  if (gaps == 0) return false;
  // An MA root by the circle stretches the memory, which only a long series shows.
  constexpr Index kStretch = 10;
  Index memory = smaller(kStatesRemembered * state, data.size);
  if (kStretch * memory < data.size && remembers_after(m, memory)) memory *= kStretch;
  const bool is_dense = gaps * memory / data.size > kLeastRemembered + m.q / kErrorsPerGap;
  return is_dense && !outgrows_a_covariance(data, longest_run);
}

// A leap costs about as much as one step of GapFilter for each entry of the state, so the runs must
// be longer than that on average. By a count of multiplications, DenseGapFilter's steps are about
// 16 times as cheap.
inline bool is_mostly_long_runs(const Observations& data, const LaneModels& m) {
  constexpr Index kLongestState = 64;  // keeps the matrices of all the leaps within some 16 MB
  constexpr Index kDenseAdvantage = 16;
  const Index state = m.r + data.lost + 2;
  if (data.conditional || state > kLongestState || data.size < state * kLongestState) return false;
  Index observed = 0;
  for (Index t = 0; t < data.size && observed * state < data.size; ++t)
    observed += data.values[t] == data.values[t];
  if (observed * state >= data.size) return false;
  return kDenseAdvantage * observed * state < data.size || !has_dense_gaps(data, m);
}

// Calls report(t, prediction, variance) at each position whose value the past bears on, up to
// `horizon` steps past the data. The models must have been started.
template <class Report>
void predict_across_gaps(const Observations& data, LaneModels& m, const Vec* lanes, Index horizon,
                         const JointErrors& joint, Report report) {
  if (has_dense_gaps(data, m)) {
    DenseGapFilter(data, m, lanes, horizon, joint).run(report);
  } else {
    GapFilter(data, m, lanes, GapFilter::Runs::by_steps).run(horizon, joint, report);
  }
}

// The same, but it need not report on missing values within the data.
template <class Report>
void filter_across_gaps(const Observations& data, LaneModels& m, const Vec* lanes, Index horizon,
                        Report report) {
  if (is_mostly_long_runs(data, m)) {
    GapFilter(data, m, lanes, GapFilter::Runs::by_leaps).run(horizon, {}, report);
  } else {
    predict_across_gaps(data, m, lanes, horizon, {}, report);
  }
}

}  // namespace ARMAID_LEVEL
}  // namespace armaid

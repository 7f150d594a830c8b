// One ARMA model in each vector lane, with the gains of its filter.
#pragma once

#include "model/gains.hpp"
#include "numeric/scratch.hpp"

namespace armaid {
inline namespace ARMAID_LEVEL {

// Zeroed vectors from the scratch pool.
class Vectors {
 public:
  explicit Vectors(Index count) : scratch_(count * kWidth) {
    std::memset(scratch_.data, 0, count * sizeof(Vec));
  }
  Vec* get() const { return reinterpret_cast<Vec*>(scratch_.data); }

 private:
  Scratch scratch_;
};

// Ignores NaN lanes, so that one failed model cannot disturb the others.
ARMAID_INLINE bool exceeds(Vec v, double limit) { return sum_lanes(larger(v, Vec{})) > limit; }

class LaneModels {
 public:
  LaneModels(Index ar_degree, Index ma_degree)
      : p(ar_degree),
        q(ma_degree),
        r(p > q   ? p
          : q > 0 ? q
                  : 1),
        memory_(6 * (r + 1) + autocovariance_work(p, q, r)),
        ar(memory_.get()),
        ma(ar + r + 1),
        gain(ma + r + 1),
        change(gain + r + 1),
        state(change + r + 1) {}

  // From the stationary distribution, or with the limiting gains and no past.
  void start(bool conditional) {
    for (Index i = 0; i <= r; ++i) {
      state[i] = change[i] = Vec{};
      gain[i] = -ma[i];
    }
    variance = broadcast(1);
    if (conditional) return;
    Vec* gamma = state + r + 1;
    arma_autocovariances(ar, p, ma, q, r, variance, gamma + r + 1, gamma);
    start_gains(ar, gamma, r, gain, change);
    variance = gamma[0];
  }

  const Index p, q, r;

 private:
  Vectors memory_;

 public:
  Vec *const ar, *const ma, *const gain, *const change, *const state;  // r + 1 each
  Vec mean{}, variance{};
};

// Whether what the gains have still to move is negligible. With an MA root on the unit circle
// they move by t change² yet, and never settle.
ARMAID_INLINE bool has_settled(Index r, const Vec* change, Index t) {
  Vec squares{};
  for (Index i = 0; i < r; ++i) squares = multiply_add(change[i], change[i], squares);
  return !exceeds(squares * static_cast<double>(t + 8), 1e-10);
}

// A sum of logarithms, at the cost of a product.
class LogSum {
 public:
  void add(Vec factor) {
    product_ *= factor;
    if (exceeds(product_, 1e150)) {
      logs_ = total();
      product_ = broadcast(1);
    }
  }
  void add_repeated(Vec factor, Index times) {
    // The factor is a settled variance, 1 but for rounding, so the series for its logarithm serves.
    const Vec excess = factor - 1.0;
    logs_ += excess * (1.0 - excess * (0.5 - excess * (1.0 / 3))) * static_cast<double>(times);
  }
  Vec total() const {
    double lanes[kWidth];
    for (Index i = 0; i < kWidth; ++i) lanes[i] = std::log(lane(product_, i));
    return logs_ + load(lanes);
  }

 private:
  Vec product_ = broadcast(1), logs_{};
};

}  // namespace ARMAID_LEVEL
}  // namespace armaid

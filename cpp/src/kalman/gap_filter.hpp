// The filter for a series with missing values, which is also the one that forecasts.
//
// It runs the complete-data gains of gains.hpp. A missing value's innovation is an unknown of
// variance F, so the state is a known column plus doubt columns times independent standard
// normals. Each gap adds a doubt column, each observation shrinks them, and they are dropped once
// they have faded. Away from gaps the cost stays O(r) a step.
#pragma once

#include "armaid/numeric/parallel.hpp"
#include "kalman/lane_models.hpp"
#include "kalman/likelihood_kernel.hpp"

namespace armaid {
inline namespace ARMAID_LEVEL {

class GapFilter {
 public:
  // With `lanes`, each lane has values of its own, and the data only say where the gaps are.
  GapFilter(const Observations& data, LaneModels& models, const Vec* lanes = nullptr)
      : data_(data),
        lanes_(lanes),
        m_(models),
        past_(m_.r + 2),
        height_(past_ + data.lost),
        capacity_(height_ + height_ / 2 + 2),
        memory_((capacity_ + 1) * height_ * kWidth),
        taps_(data.lost) {
    taps_.find(data.differencing, data.lost);
    append();
  }

  // Calls report(t, prediction, variance) at each position whose value the past bears on.
  template <class Report>
  void run(Index horizon, Report report) {
    Index unknown_starts = take_first_values(), work = 0;
    bool steady = data_.conditional;
    Vec precision = 1.0 / m_.variance;
    for (Index t = data_.lost; t < data_.size + horizon; ++t) {
      if ((work += count_ * height_) > Index{1} << 22) {
        work = 0;
        check_interrupt();
      }
      const double value = t < data_.size ? data_.values[t] : kUndefined;
      const bool observed = value == value, given = data_.conditional && t < data_.lost + m_.p;
      Vec doubt{};
      for (Index j = 0; j < count_; ++j) {
        column(j)[0] = predicted(column(j)) + (j ? Vec{} : m_.mean);
        if (j) doubt = multiply_add(column(j)[0], column(j)[0], doubt);
      }
      const bool blind = unknown_starts > 0 && lane(doubt, 0) > kDiffuse * kDiffuse / 100;
      if (!blind && !given) report(t, column(0)[0], m_.variance + doubt);

      if (observed) {
        unknown_starts -= blind;
        observe(value_at(t), m_.variance + doubt);
      } else {
        if (count_ == capacity_) compress();
        append()[0] = square_root(m_.variance);
      }
      for (Index j = 0; j < count_; ++j)
        advance(column(j), j ? Vec{} : m_.mean, given ? Vec{} : precision);
      if (observed && t % kStride == 0) drop_faded();
      if (steady) continue;
      advance_gains(m_.r, precision, m_.variance, m_.gain, m_.change);
      precision = 1.0 / m_.variance;
      steady = has_settled(m_.r, m_.change, 1000 * t);
    }
  }

 private:
  static constexpr double kDiffuse =
      1e5;  // the deviation of a missing value that starts the levels

  // A column holds the present value, the r + 1 states, and the last `lost` values, latest first.
  Vec* column(Index j) const { return reinterpret_cast<Vec*>(memory_.data) + j * height_; }

  Vec value_at(Index t) const { return lanes_ ? lanes_[t] : broadcast(data_.values[t]); }

  Vec* append() {
    std::memset(column(count_), 0, height_ * sizeof(Vec));
    return column(count_++);
  }

  Index take_first_values() {
    for (Index t = 0, back = past_ + data_.lost - 1; t < data_.lost; ++t, --back) {
      const double value = data_.values[t];
      column(0)[back] = value == value ? value_at(t) : column(0)[back + 1];
      if (value != value) append()[back] = broadcast(kDiffuse);
    }
    return count_ - 1;
  }

  Vec carried(const Vec* c) const {
    Vec sum{};
    for (const Index i : taps_) sum += data_.differencing[i] * c[past_ + i];
    return sum;
  }

  Vec predicted(const Vec* c) const { return carried(c) + c[1]; }

  void advance(Vec* c, Vec mean, Vec precision) const {
    const Vec y = c[0] - carried(c) - mean;
    advance_state(m_.r, m_.ar, m_.gain, y, (y - c[1]) * precision, c + 1);
    for (Index i = height_ - 1; i > past_; --i) c[i] = c[i - 1];
    if (data_.lost) c[past_] = c[0];
  }

  // Rotates the doubt columns after `j` into it, until they are zero in `row`.
  void gather(Index j, Index row) const {
    Vec* a = column(j);
    for (Index k = j + 1; k < count_; ++k) {
      Vec* b = column(k);
      const Vec length = square_root(a[row] * a[row] + b[row] * b[row]), inverse = 1.0 / length;
      const Vec cosine = length > 1e-100 ? a[row] * inverse : broadcast(1),
                sine = length > 1e-100 ? b[row] * inverse : Vec{};
      for (Index i = row; i < height_; ++i) {
        const Vec turned = multiply_add(cosine, a[i], sine * b[i]);
        b[i] = multiply_add(cosine, b[i], -sine * a[i]);
        a[i] = turned;
      }
    }
  }

  // Potter's update: the known column moves along the covariance g of the state with the value,
  // and each doubt column gives up its share of g.
  void observe(Vec value, Vec variance) {
    Vec *known = column(0), *g = column(capacity_);
    bool in_doubt = false;
    for (Index j = 1; j < count_; ++j) {
      const Vec *doubt = column(j), share = doubt[0];
      if (is_negligible(share)) continue;
      for (Index i = 1; i < height_; ++i)
        g[i] = multiply_add(doubt[i], share, in_doubt ? g[i] : Vec{});
      in_doubt = true;
    }
    if (in_doubt) {
      const Vec shrink = -1.0 / (variance + square_root(variance * m_.variance));
      add_multiple(known, g, (value - known[0]) / variance);
      for (Index j = 1; j < count_; ++j) {
        if (!is_negligible(column(j)[0])) add_multiple(column(j), g, column(j)[0] * shrink);
      }
    }
    for (Index j = 0; j < count_; ++j) column(j)[0] = j ? Vec{} : value;
  }

  void add_multiple(Vec* to, const Vec* from, Vec factor) const {
    const Index height = height_;
    for (Index i = 1; i < height; ++i) to[i] = multiply_add(from[i], factor, to[i]);
  }

  // No more columns than rows can be independent.
  void compress() {
    for (Index row = 0; row < height_; ++row) gather(row + 1, row);
    count_ = height_ + 1;
  }

  void drop_faded() {
    for (Index j = count_ - 1; j > 0; --j) {
      Vec peak{};
      for (Index i = 1; i < height_; ++i) peak = larger(magnitude(column(j)[i]), peak);
      if (!exceeds(peak, 1e-7) && j < --count_)
        std::memcpy(column(j), column(count_), height_ * sizeof(Vec));
    }
  }

  const Observations& data_;
  const Vec* const lanes_;
  LaneModels& m_;
  const Index past_, height_, capacity_;
  Scratch memory_;  // a column more than the capacity, for `observe`
  Taps taps_;       // of the differences
  Index count_ = 0;
};

}  // namespace ARMAID_LEVEL
}  // namespace armaid

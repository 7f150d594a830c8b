// The covariance matrix of a set of unknowns that come and go, with one in each vector lane.
#pragma once

#include "kalman/lane_models.hpp"

namespace armaid {
inline namespace ARMAID_LEVEL {

// Σ weights[k] × the unknown at places[k].
struct Combination {
  Index* places;
  Vec* weights;
  Index count = 0;

  void add(Index place, Vec weight) {
    places[count] = place;
    weights[count++] = weight;
  }

  Vec of(const Vec* values, Index stride = 1) const {
    Vec sum{};
    for (Index k = 0; k < count; ++k)
      sum = multiply_add(weights[k], values[places[k] * stride], sum);
    return sum;
  }
};

// The lower triangle is packed by rows. It seldom fits the first-level cache, so updates of rank
// one wait until several can share a pass over it.
class LaneCovariance {
 public:
  explicit LaneCovariance(Index capacity)
      : cells_(capacity * (capacity + 1) / 2 * kWidth), waiting_(capacity * kBatch) {}

  // A last unknown, with these covariances with the others; with none, if that is null.
  void append(const Vec* covariances, Vec variance) {
    Vec* const own = row(size_);
    for (Index j = 0; j < size_; ++j) own[j] = covariances ? covariances[j] : Vec{};
    own[size_] = variance;
    for (Index k = 0; k < kBatch; ++k) waiting(size_)[k] = Vec{};
    ++size_;
  }

  // The last unknown takes its place.
  void remove(Index place) {
    const Index last = --size_;
    if (place == last) return;
    const Vec* const from = row(last);
    std::memcpy(row(place), from, place * sizeof(Vec));
    row(place)[place] = from[last];
    for (Index i = place + 1; i < last; ++i) row(i)[place] = from[i];
    std::memcpy(waiting(place), waiting(last), kBatch * sizeof(Vec));
  }

  // Of each unknown with the sum.
  void write_covariances(const Combination& sum, Vec* out) const {
    Vec shares[kBatch];
    for (Index k = 0; k < kBatch; ++k) shares[k] = weights_[k] * sum.of(waiting(0) + k, kBatch);
    for (Index i = 0; i < size_; ++i) out[i] = plus_waiting(Vec{}, shares, waiting(i));
    for (Index k = 0; k < sum.count; ++k) {
      const Index place = sum.places[k];
      const Vec weight = sum.weights[k];
      const Vec* cell = row(place);
      for (Index i = 0; i < place; ++i, ++cell) out[i] = multiply_add(weight, *cell, out[i]);
      for (Index i = place; i < size_; cell += ++i) out[i] = multiply_add(weight, *cell, out[i]);
    }
  }

  // Adds weight × v v'.
  void add_outer_product(const Vec* v, Vec weight) {
    for (Index i = 0; i < size_; ++i) waiting(i)[count_] = v[i];
    weights_[count_++] = weight;
    if (count_ == kBatch) apply_waiting();
  }

 private:
  static constexpr Index kBatch = 4;

  Vec* row(Index i) const { return reinterpret_cast<Vec*>(cells_.data) + i * (i + 1) / 2; }
  // Entry i of each update's vector.
  Vec* waiting(Index i) const { return waiting_.get() + i * kBatch; }

  ARMAID_INLINE static Vec plus_waiting(Vec sum, const Vec* shares, const Vec* entries) {
    ARMAID_UNROLL
    for (Index k = 0; k < kBatch; ++k) sum = multiply_add(shares[k], entries[k], sum);
    return sum;
  }

  void apply_waiting() {
    const Vec* const entries = waiting(0);
    for (Index i = 0; i < size_; ++i) {
      Vec shares[kBatch];
      for (Index k = 0; k < kBatch; ++k) shares[k] = weights_[k] * entries[i * kBatch + k];
      Vec* const cells = row(i);
      for (Index j = 0; j <= i; ++j)
        cells[j] = plus_waiting(cells[j], shares, entries + j * kBatch);
    }
    for (Vec& weight : weights_) weight = Vec{};
    count_ = 0;
  }

  const Scratch cells_;
  const Vectors waiting_;
  Vec weights_[kBatch] = {};
  Index size_ = 0, count_ = 0;
};

}  // namespace ARMAID_LEVEL
}  // namespace armaid

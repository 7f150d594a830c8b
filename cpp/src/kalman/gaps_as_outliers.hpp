// The likelihood of a series with sparse gaps, with one model in each vector lane.
//
// A gap is filled with any value, and is then an additive outlier: a spike of unknown size (Gómez,
// Maravall and Peña 1999). With X the whitened spikes, the squares are those that regression on X
// leaves, and the determinant gains |X'X|. Once the gains have settled, all columns of X are shifts
// of one that soon fades, so X'X is banded.
#pragma once

#include "kalman/filter.hpp"
#include "kalman/likelihood_kernel.hpp"

namespace armaid {
inline namespace ARMAID_LEVEL {

class GapsAsOutliers {
 public:
  GapsAsOutliers(const Observations& data, LaneModels& models)
      : data_(data),
        m_(models),
        size_(data.size - data.lost),
        count_(data.sparse_count),
        errors_(size_ * kWidth),
        steady_response_(size_ * kWidth),
        spike_((size_ + data.size + data.lost) / kWidth + 1),
        spikes_(count_ * sizeof(Spike) / sizeof(double)) {
    double* spike = spike_at(0);
    spike[0] = 1;
    for (Index i = 0; i < data.lost; ++i) spike[i + 1] = -data.differencing[i];
  }

  // False if that would take too much memory, or if some gap cannot be told from the others.
  bool run(Shortcuts& shortcuts, const InnovationRows& innovation_rows, LikelihoodSums& sums) {
    Vec* errors = vectors(errors_);
    m_.start(false);
    run_filter<0>(m_, Stretch<double>{data_.interpolated}, 0, size_, shortcuts, rows_in(errors),
                  sums);
    const Vec nan_if_spoiled = 0.0 * checked_squares(m_, shortcuts, sums);
    steady_from_ = shortcuts.steady_from;
    const Index room = lay_out(whiten_steady_response());
    if (room > kMostVectors) return false;

    const Scratch memory(room * kWidth);
    whiten_spikes(vectors(memory));
    if (!factor(sums.log_determinant)) return false;
    regress(errors);
    sums.squares = nan_if_spoiled + products(errors, errors, size_);
    sums.terms = size_ - count_;
    for (Index t = 0; t < smaller(innovation_rows.count, size_); ++t)
      innovation_rows.write(t, errors[t]);
    return true;
  }

 private:
  static constexpr Index kMostVectors = Index{1} << 20;  // of memory: 64 MB at the widest
  static constexpr double kNegligibleSquares = 1e-15;    // of a block of a whitened unit spike
  static constexpr double kLeastPivot = 1e-6;  // of its diagonal entry, or the gaps are collinear

  struct Spike {
    Index position;     // among the differences, which start later than the series
    Index begin, end;   // of its whitened column
    Index first;        // the first spike that may overlap it
    const Vec* column;  // from `begin` on
    Vec* row;           // of X'X from `first` on, and then a place for its coefficient
  };

  static Vec* vectors(const Scratch& scratch) { return reinterpret_cast<Vec*>(scratch.data); }
  InnovationRows rows_in(Vec* rows) const {
    return {reinterpret_cast<double*>(rows), size_, kWidth};
  }
  Spike& spike(Index i) const { return reinterpret_cast<Spike*>(spikes_.data)[i]; }
  Vec& cell(Index i, Index j) const { return spike(i).row[j - spike(i).first]; }
  Vec& coefficient(Index i) const { return cell(i, i + 1); }
  bool is_early(const Spike& each) const { return each.position < steady_from_; }

  // The differences of a unit spike.
  double* spike_at(Index position) const {
    return reinterpret_cast<double*>(spike_.get()) + size_ - position;
  }

  static Vec products(const Vec* a, const Vec* b, Index length) {
    Vec even = length % 2 > 0 ? a[length - 1] * b[length - 1] : Vec{}, odd{};
    for (Index t = 0; t + 1 < length; t += 2) {
      even = multiply_add(a[t], b[t], even);
      odd = multiply_add(a[t + 1], b[t + 1], odd);
    }
    return even + odd;
  }

  void whiten_spike(Index position, Index begin, Index end, Index steady_from, Vec* out) const {
    Shortcuts shortcuts{.decided = true, .steady_from = steady_from};
    LikelihoodSums unused;
    const Vec mean = m_.mean;
    m_.mean = Vec{};
    run_filter<0>(m_, Stretch<double>{spike_at(position)}, begin, end, shortcuts, rows_in(out),
                  unused);
    m_.mean = mean;
  }

  // A spike under the settled gains. Returns how long it lasts.
  Index whiten_steady_response() const {
    const Index block = 2 * (m_.r + data_.lost) + kCheckInterval;
    m_.start(true);
    for (Index begin = 0; begin < size_ && steady_from_ != kNever; begin += block) {
      const Index end = smaller(begin + block, size_);
      whiten_spike(0, begin, end, 0, vectors(steady_response_));
      const Vec* last = vectors(steady_response_) + begin;
      if (!exceeds(products(last, last, end - begin), kNegligibleSquares)) return end;
    }
    return size_;
  }

  // Returns the vectors that the early columns and X'X take.
  Index lay_out(Index duration) const {
    Index room = 0;
    for (Index i = 0, first = 0; i < count_; ++i) {
      Spike& own = spike(i);
      own.position = data_.sparse_gaps[i] - data_.lost;
      own.begin = own.position < 0 ? 0 : own.position;
      const Index decays_from = is_early(own) ? steady_from_ + data_.lost : own.position;
      own.end = smaller(decays_from + duration, size_);
      while (spike(first).end <= own.begin) ++first;
      own.first = first;
      room += i - first + 2;
      if (is_early(own)) room += own.end;
    }
    return room;
  }

  void whiten_spikes(Vec* memory) const {
    for (Index i = 0; i < count_; ++i) {
      Spike& own = spike(i);
      own.row = memory;
      memory += i - own.first + 2;
      own.column = is_early(own) ? memory + own.begin : vectors(steady_response_);
      if (!is_early(own)) continue;
      m_.start(false);
      whiten_spike(own.position, 0, own.end, steady_from_, memory);
      memory += own.end;
    }
  }

  // X'X = L D L', a row at a time. The diagonal holds 1 / D.
  bool factor(LogSum& determinant) const {
    for (Index i = 0; i < count_; ++i) {
      const Spike& own = spike(i);
      for (Index j = own.first; j <= i; ++j) {
        const Spike& other = spike(j);
        const Index overlap = smaller(own.end, other.end) - own.begin;
        cell(i, j) = products(own.column, other.column + own.begin - other.begin, overlap);
        if (j < i) cell(i, j) -= products(own.row, &cell(j, own.first), j - own.first);
      }
      Vec pivot = cell(i, i);
      for (Index j = own.first; j < i; ++j) {
        const Vec scaled = cell(i, j) * cell(j, j);
        pivot -= scaled * cell(i, j);
        cell(i, j) = scaled;
      }
      if (exceeds(kLeastPivot * cell(i, i) - pivot, 0)) return false;
      cell(i, i) = 1.0 / pivot;
      determinant.add(pivot);
      check_interrupt();
    }
    return true;
  }

  void regress(Vec* errors) const {
    for (Index i = 0; i < count_; ++i) {
      const Spike& own = spike(i);
      coefficient(i) = products(own.column, errors + own.begin, own.end - own.begin);
      for (Index j = own.first; j < i; ++j) coefficient(i) -= cell(i, j) * coefficient(j);
    }
    for (Index i = 0; i < count_; ++i) coefficient(i) *= cell(i, i);
    for (Index i = count_ - 1; i >= 0; --i) {
      const Spike& own = spike(i);
      const Vec size = coefficient(i);
      for (Index j = own.first; j < i; ++j) coefficient(j) -= cell(i, j) * size;
      for (Index t = own.begin; t < own.end; ++t) errors[t] -= size * own.column[t - own.begin];
    }
  }

  const Observations& data_;
  LaneModels& m_;
  const Index size_, count_;
  const Scratch errors_, steady_response_;
  const Vectors spike_;
  const Scratch spikes_;
  Index steady_from_ = kNever;
};

}  // namespace ARMAID_LEVEL
}  // namespace armaid

// Rader's method (1970). A block's spectrum X, times the conjugate of itself plus (-1)^k times the
// block before, transforms back to its products at lags up to a block. One stream is the real part
// and another the imaginary, and the real part of the result is the sum of theirs.
#include "sums/fft_kernel.hpp"

#include "simd/vector.hpp"

namespace armaid {
namespace {

struct ComplexLanes {
  Vec re, im;
};

ARMAID_INLINE ComplexLanes operator+(ComplexLanes a, ComplexLanes b) {
  return {a.re + b.re, a.im + b.im};
}

ARMAID_INLINE ComplexLanes operator-(ComplexLanes a, ComplexLanes b) {
  return {a.re - b.re, a.im - b.im};
}

// a × exp(-iπ k / block)
ARMAID_INLINE ComplexLanes turned(ComplexLanes a, const FftPlan& plan, Index k) {
  const Vec cosine = broadcast(plan.cosines[k]), sine = broadcast(plan.sines[k]);
  return {multiply_add(a.re, cosine, a.im * sine), multiply_add(a.im, cosine, -(a.re * sine))};
}

// Two rounds of decimation in frequency at once.
template <bool kTurns>
ARMAID_INLINE void butterfly(ComplexLanes* x, Index quarter, const FftPlan& plan, Index k) {
  const ComplexLanes a = x[0], b = x[quarter], c = x[2 * quarter], d = x[3 * quarter];
  const ComplexLanes even_sum = a + c, odd_sum = b + d, even_change = a - c;
  const ComplexLanes odd_change{b.im - d.im, d.re - b.re};  // -i (b - d)
  const auto turn = [&](ComplexLanes z, Index times) {
    return kTurns ? turned(z, plan, times * k) : z;
  };
  x[0] = even_sum + odd_sum;
  x[quarter] = turn(even_sum - odd_sum, 2);
  x[2 * quarter] = turn(even_change + odd_change, 1);
  x[3 * quarter] = turn(even_change - odd_change, 3);
}

// The last one or two rounds, which need no turns.
void finish_transform(ComplexLanes* x, Index size, Index length, const FftPlan& plan) {
  for (Index t = 0; length == 4 && t < size; t += 4) butterfly<false>(x + t, 1, plan, 0);
  for (Index t = 0; length == 2 && t < size; t += 2) {
    const ComplexLanes a = x[t], b = x[t + 1];
    x[t] = a + b;
    x[t + 1] = a - b;
  }
}

// In place, to bit-reversed order. It goes depth first, until a part fits the first-level cache.
void fourier_transform(ComplexLanes* x, Index size, const FftPlan plan) {
  constexpr Index kCachedBytes = 16384;
  const bool is_cached = size * static_cast<Index>(sizeof(ComplexLanes)) <= kCachedBytes;
  Index length = size;
  for (; length > 4; length /= 4) {
    const Index quarter = length / 4, step = 2 * plan.block / length;
    for (ComplexLanes* part = x; part < x + size; part += length) {
      for (Index t = 0; t < quarter; ++t) butterfly<true>(part + t, quarter, plan, t * step);
    }
    if (is_cached) continue;
    for (Index i = 0; i < 4; ++i) fourier_transform(x + i * quarter, quarter, plan);
    return;
  }
  finish_transform(x, size, length, plan);
}

ARMAID_INLINE Vec across_streams(const double* first, Index stride) {
  double lanes[kWidth];
  ARMAID_UNROLL
  for (Index j = 0; j < kWidth; ++j) lanes[j] = first[j * stride];
  return load(lanes);
}

// With its second half zero, the first round leaves the block itself and the block turned.
void transform(const FftPlan& plan, const double* blocks, Index stride, double* spectrum) {
  ComplexLanes* const even = reinterpret_cast<ComplexLanes*>(spectrum);
  ComplexLanes* const odd = even + plan.block;
  for (Index t = 0; t < plan.block; ++t) {
    const ComplexLanes value{across_streams(blocks + t, stride),
                             across_streams(blocks + kWidth * stride + t, stride)};
    even[t] = value;
    odd[t] = turned(value, plan, t);
  }
  fourier_transform(even, plan.block, plan);
  fourier_transform(odd, plan.block, plan);
}

void accumulate(const FftPlan& plan, const double* earlier, const double* later, double* sums) {
  const auto* const before = reinterpret_cast<const ComplexLanes*>(earlier);
  const auto* const own = reinterpret_cast<const ComplexLanes*>(later);
  auto* const total = reinterpret_cast<ComplexLanes*>(sums);
  const auto add = [&](Index k, ComplexLanes x, ComplexLanes both) {
    total[k] = {multiply_add(x.re, both.re, multiply_add(x.im, both.im, total[k].re)),
                multiply_add(x.im, both.re, multiply_add(-x.re, both.im, total[k].im))};
  };
  const Index block = plan.block;
  for (Index k = 0; k < block; ++k) add(k, own[k], own[k] + before[k]);
  for (Index k = block; k < 2 * block; ++k) add(k, own[k], own[k] - before[k]);
}

// The inverse transform has the real part of the conjugate's transform.
void invert(const FftPlan& plan, const double* sums, double* work, Index max_lag,
            double* products) {
  const Index size = 2 * plan.block;
  const auto* const total = reinterpret_cast<const ComplexLanes*>(sums);
  auto* const x = reinterpret_cast<ComplexLanes*>(work);
  for (Index k = 0, from = 0; k < size; ++k, from = next_reversed(from, size))
    x[k] = {total[from].re, -total[from].im};
  fourier_transform(x, size, plan);
  for (Index k = 0, from = 0; k <= max_lag; ++k, from = next_reversed(from, size))
    products[k] = sum_lanes(x[from].re) / size;
}

}  // namespace

template <>
const FftKernels& FftKernels::at<Simd::ARMAID_LEVEL>() {
  static constexpr FftKernels table{2 * kWidth, armaid::transform, armaid::accumulate,
                                    armaid::invert};
  return table;
}

}  // namespace armaid

// Neighbouring MA orders make the inner products of the Trench-Zohar recursion unnecessary.
// From λ(0,i) = ρ(i), φ(0,i) = -1 and S(0,i) = 1:
//
//   c = λ(k-1,i+1) / λ(k-1,i)        φ(k,i) = -c φ(k-1,i)      S(k,i) = c S(k-1,i) - S(k-1,i+1)
//   λ(k,i) = λ(k-1,i) (1 - φ(k,i) / φ(k,i-1))                  with φ(k,-1) = 1 / φ(k,0)
//   θ(k,i) = -λ(k,i+1) φ(k,i)        η(k,i) = -λ(k,i-1) / φ(k,i-1)        η(k,0) = θ(k,0)
//
// Every i is independent, so the lanes run over i, or over series when there are several.
// The sweep breaks down at a zero or tiny determinant. To see that happen, each value carries a
// simulated error: noise is injected at every step and follows the linearised recursion.
#include "patterns/sweep_kernel.hpp"

#include "numeric/double_double.hpp"
#include "numeric/scratch.hpp"

namespace armaid {
namespace {

// A value is distrusted when its simulated error overtakes it. Real rounding is 2^-104 a step, so
// this noise trips at a relative error near 2^-50, a hundred times below what we promise.
constexpr double kStepNoise = 0x1p-54;
constexpr double kInputNoise = 0x1p-38;  // for rounded input: far above its real 2^-53
constexpr double kUnderflow = 0x1p-900;  // below this the low part loses digits
constexpr Index kNoisePeriod = 256;

struct Noise {
  double values[kNoisePeriod + kMaxLanes];
  constexpr Noise() : values() {
    std::uint64_t state = 1;
    for (double& value : values) {
      state = state * 6364136223846793005u + 1442695040888963407u;
      value = kStepNoise * (static_cast<double>(state >> 40) * 0x1p-23 - 1);
      value += value < 0 ? -kStepNoise / 2 : kStepNoise / 2;
    }
  }
  Vec at(Index position) const { return load(values + (position & (kNoisePeriod - 1))); }
};
constexpr Noise kNoise;

struct Tracked {
  Precise value;
  Vec error;
};

struct Column {
  double *hi, *lo, *error;

  ARMAID_INLINE Tracked get(Index at) const {
    return {{load(hi + at), load(lo + at)}, load(error + at)};
  }
  ARMAID_INLINE void set(Index at, const Tracked& x) const {
    store(hi + at, x.value.hi);
    store(lo + at, x.value.lo);
    store(error + at, x.error);
  }
};

ARMAID_INLINE Tracked divide(const Tracked& a, const Tracked& b) {
  const Vec reciprocal = 1.0 / b.value.hi;
  const Precise value = quotient(a.value, b.value, reciprocal);
  return {value, multiply_add(-value.hi, b.error, a.error) * reciprocal};
}

ARMAID_INLINE Tracked multiply(const Tracked& a, const Tracked& b, Vec noise) {
  const Precise value = a.value * b.value;
  return {value,
          multiply_add(a.error, b.value.hi, multiply_add(b.error, a.value.hi, noise * value.hi))};
}

ARMAID_INLINE Tracked subtract(const Tracked& a, const Tracked& b) {
  return {a.value - b.value, a.error - b.error};
}

ARMAID_INLINE Tracked negate(const Tracked& a) { return {-a.value, -a.error}; }
ARMAID_INLINE Tracked one() { return {broadcast(1), Vec{}}; }

// Gap is the distance between neighbouring lags in a column: 1, or kWidth for several series.
template <Index Gap>
class Sweep {
 public:
  Sweep(const TableShape& shape, Index last_lag, Index series, Index cells, double* out)
      : shape_(shape),
        lags_(last_lag + 1),
        series_(series),
        cells_(cells),
        out_(out),
        stride_(round_up(lags_ * Gap, kWidth) + 5 * kWidth),
        scratch_(10 * stride_) {
    std::memset(scratch_.data, 0, 10 * stride_ * sizeof(double));
    const auto column = [&](Index n) -> Column {
      double* start = scratch_.data + 3 * n * stride_ + 2 * kWidth;
      return {start, start + stride_, start + 2 * stride_};
    };
    lambda_ = column(0);
    phi_ = column(1);
    s_ = column(2);
    line_ = scratch_.data + 9 * stride_;
  }

  unsigned run(const double* rho, Index spacing, const double* doubt) {
    start(rho, spacing, doubt);
    const Index rows = shape_.max_q + 1;
    const bool s_array =
        shape_.pattern == Pattern::s_array || shape_.pattern == Pattern::s_alternating;
    for (Index k = 0;; ++k) {
      if (shape_.pattern == Pattern::three) emit_three(k);
      if (shape_.pattern == Pattern::corner) emit(lambda_.hi, k * rows);
      if (k == shape_.max_p - (shape_.pattern == Pattern::corner)) break;
      s_array ? next_phi<true>(k + 1) : next_phi<false>(k + 1);
      if (shape_.pattern == Pattern::gpac) emit(phi_.hi, k * rows);
      if (s_array) emit_s(k * 2 * rows);
      if (lags_ - k - 1 > rows || shape_.pattern == Pattern::corner) next_lambda(k + 1);
    }
    unsigned distrusted = 0;
    for (Index i = 0; i < kWidth; ++i)
      distrusted |= unsigned{lane(trusted_, i) == 0} << (Gap == 1 ? 0 : i);
    return distrusted;
  }

 private:
  void start(const double* rho, Index spacing, const double* doubt) {
    for (Index series = 0; series < Gap; ++series) {
      const double* from = rho + (series < series_ ? series : 0) * spacing;
      for (Index i = 0; i < lags_; ++i) {
        const bool flip = shape_.pattern == Pattern::s_alternating && i % 2;
        lambda_.hi[i * Gap + series] = flip ? -from[i] : from[i];
      }
    }
    for (Index i = 0; doubt && i < lags_; ++i) {
      lambda_.error[i * Gap] = doubt[i] * lane(kNoise.at(i), 0) * (kInputNoise / kStepNoise);
    }
    for (Index at = 0; at < lags_ * Gap; at += kWidth) {
      store(phi_.hi + at, broadcast(-1));
      store(s_.hi + at, broadcast(1));
      trusted_ = checked(lambda_.get(at), lags_ * Gap - at, trusted_);
    }
  }

  // Lanes from `valid` on lie past the end of the column and hold rubbish.
  static ARMAID_INLINE Vec checked(const Tracked& x, Index valid, Vec trusted) {
    const Vec marked = magnitude(x.error) + kUnderflow < magnitude(x.value.hi) ? trusted : Vec{};
    return valid >= kWidth ? marked : lane_numbers() < broadcast(valid) ? marked : trusted;
  }

  // Both passes divide one step ahead, so that two shorter chains of operations overlap.
  template <bool WithS>
  void next_phi(Index k) {
    const Column lambda = lambda_, phi = phi_, s = s_;
    Vec trusted = trusted_;
    Tracked ahead = divide(lambda.get(Gap), lambda.get(0));
    for (Index at = 0, end = (lags_ - k) * Gap; at < end; at += kWidth) {
      const Vec noise = kNoise.at(at + 37 * k);
      const Tracked c = ahead;
      ahead = divide(lambda.get(at + kWidth + Gap), lambda.get(at + kWidth));
      const Tracked next = multiply(c, negate(phi.get(at)), noise);
      phi.set(at, next);
      trusted = checked(next, end - at, trusted);
      if constexpr (WithS) {
        const Tracked next_s = subtract(multiply(c, s.get(at), noise), s.get(at + Gap));
        s.set(at, next_s);
        trusted = checked(next_s, end - at, trusted);
      }
    }
    trusted_ = trusted;
  }

  void next_lambda(Index k) {
    const Column lambda = lambda_, phi = phi_;
    const Tracked mirrored = divide(one(), phi.get(0));
    if constexpr (Gap == kWidth) {
      phi.set(-Gap, mirrored);
    } else {
      phi.hi[-1] = lane(mirrored.value.hi, 0);
      phi.lo[-1] = lane(mirrored.value.lo, 0);
      phi.error[-1] = lane(mirrored.error, 0);
    }
    Vec trusted = trusted_;
    // Backwards, so that the values just stored in front have landed by the time they are read.
    const auto ratio = [&](Index at) { return divide(phi.get(at), phi.get(at - Gap)); };
    const Index end = (lags_ - k) * Gap, last = round_up(end, kWidth) - kWidth;
    Tracked ahead = ratio(last);
    for (Index at = last; at >= 0; at -= kWidth) {
      const Tracked factor = subtract(one(), ahead);
      ahead = ratio(at - kWidth);
      const Tracked next = multiply(lambda.get(at), factor, kNoise.at(at + 101 * k + 128));
      lambda.set(at, next);
      trusted = checked(next, end - at, trusted);
    }
    trusted_ = trusted;
  }

  // Copies rows 0..max_q of a column to every series' table, running backwards if asked.
  void emit(const double* column, Index offset, Index direction = 1) const {
    for (Index series = 0; series < series_; ++series) {
      double* to = out_ + series * cells_ + offset;
      if (Gap == 1 && direction == 1) {
        std::memcpy(to, column, (shape_.max_q + 1) * sizeof(double));
      } else {
        for (Index i = 0; i <= shape_.max_q; ++i) to[i * direction] = column[i * Gap + series];
      }
    }
  }

  template <class Formula>
  const double* line(Formula formula) const {
    for (Index at = 0; at < (shape_.max_q + 1) * Gap; at += kWidth)
      store(line_ + at, formula(at).hi);
    return line_;
  }

  void emit_three(Index k) const {
    const Index rows = shape_.max_q + 1, table = cells_ / 4, offset = k * rows;
    emit(line([&](Index at) { return -(lambda_.get(at + Gap).value * phi_.get(at).value); }),
         offset);
    emit(lambda_.hi, table + offset);
    emit(line([&](Index at) { return -(lambda_.get(at - Gap).value / phi_.get(at - Gap).value); }),
         2 * table + offset);
    emit(phi_.hi, 3 * table + offset);
    for (Index series = 0; series < series_; ++series) {
      out_[series * cells_ + 2 * table + offset] = out_[series * cells_ + offset];
    }
  }

  // Negative lags follow from Woodward and Gray's Theorem 2: S(k,-i-1) = -S(k,i) / φ(k,i).
  void emit_s(Index offset) const {
    emit(s_.hi, offset + shape_.max_q + 1);
    emit(line([&](Index at) { return -(s_.get(at).value / phi_.get(at).value); }),
         offset + shape_.max_q, -1);
  }

  const TableShape shape_;
  const Index lags_, series_, cells_;
  double* const out_;
  const Index stride_;
  const Scratch scratch_;
  Column lambda_, phi_, s_;
  double* line_;
  Vec trusted_ = broadcast(1);
};

unsigned sweep(const double* rho, Index spacing, Index count, const double* doubt,
               const TableShape& shape, Index cells, double* out) {
  if (count == 1) return Sweep<1>(shape, shape.last_lag(), 1, cells, out).run(rho, spacing, doubt);
  return Sweep<kWidth>(shape, shape.last_lag(), count, cells, out).run(rho, spacing, doubt);
}

}  // namespace

template <>
const SweepKernels& SweepKernels::at<Simd::ARMAID_LEVEL>() {
  static constexpr SweepKernels table{kWidth, armaid::sweep};
  return table;
}

}  // namespace armaid

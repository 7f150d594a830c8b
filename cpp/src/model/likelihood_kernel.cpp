#include "model/likelihood_kernel.hpp"

#include "model/gap_filter.hpp"

namespace armaid {
namespace {

constexpr Index kStride = 8;  // steps between checks of the gains
constexpr Index kNever = Index{1} << 60;
constexpr int kLargestInRegisters = 6;

constexpr Index smaller(Index a, Index b) { return a < b ? a : b; }

// The short cuts of one group of lanes, for nearby points in later groups to follow.
struct Route {
  bool decided = false, by_sums = false;
  Index steady_from = kNever;
};

// Where the first `count` innovations go, a row of `stride` doubles each, with their precisions.
struct Record {
  double *innovations = nullptr, *precisions = nullptr;
  Index count = 0, stride = 0;

  ARMAID_INLINE void write(Index t, Vec innovation, Vec precision) const {
    if (t >= count) return;
    store(innovations + t * stride, innovation);
    precisions[t] = lane(precision, 0);
  }
};

struct Sums {
  Vec squares{};
  LogSum log_determinant;
  Index terms = 0;
};

// A model's array: a copy that the compiler can keep in registers, or for R = 0 the array itself.
template <int R>
struct Local {
  Vec copy[R + 1];
  Vec* source;
  ARMAID_INLINE explicit Local(Vec* array) : source(array) {
    for (int i = 0; i < R; ++i) copy[i] = array[i];
    copy[R] = Vec{};
  }
  ARMAID_INLINE Vec* get() { return R ? copy : source; }
  ARMAID_INLINE void put_back() const {
    for (int i = 0; i < R; ++i) source[i] = copy[i];
  }
};

// Runs while the gains still move, and returns where it stopped.
template <int R>
Index run_transient(LaneModels& m, const double* y, Index t, Index end, Route& route,
                    const Record record, Sums& sums) {
  const Index r = R ? R : m.r;
  Local<R> ar(m.ar), gain(m.gain), change(m.change), state(m.state);
  Vec variance = m.variance, squares{};
  const Vec mean = m.mean;
  while (t < smaller(end, route.steady_from)) {
    Vec determinant = broadcast(1);
    for (const Index stop = smaller(t + kStride, end); t < stop; ++t) {
      const Vec precision = 1.0 / variance, centred = y[t] - mean;
      const Vec innovation = centred - state.get()[0], weight = innovation * precision;
      record.write(t, innovation, precision);
      squares = multiply_add(innovation, weight, squares);
      determinant *= variance;
      advance_state(r, ar.get(), gain.get(), centred, weight, state.get());
      advance_gains(r, precision, variance, gain.get(), change.get());
    }
    sums.log_determinant.add(determinant);
    if (!route.decided && has_settled(r, change.get(), t)) route.steady_from = t;
  }
  gain.put_back();
  change.put_back();
  state.put_back();
  m.variance = variance;
  sums.squares += squares;
  return t;
}

// With fixed gains g, state[i] ← state[i+1] + (ar[i] + g[i]) y - g[i] state[0]. Written so, one
// step waits on a single operation of the step before.
template <int R>
Vec run_steady(LaneModels& m, const double* y, Index t, Index end, const Record record) {
  const Index r = R ? R : m.r;
  const Vec precision = 1.0 / m.variance, mean = m.mean;
  const Vectors weights(2 * r);
  for (Index i = 0; i < r; ++i) {
    weights.get()[i] = -m.gain[i] * precision;
    weights.get()[r + i] = m.ar[i] - weights.get()[i];
  }
  Local<R> back(weights.get()), forward(weights.get() + r), local_state(m.state);
  Vec *state = local_state.get(), squares{};
  for (; t < end; ++t) {
    const Vec centred = y[t] - mean, expected = state[0], innovation = centred - expected;
    record.write(t, innovation, precision);
    squares = multiply_add(innovation, innovation, squares);
    for (Index i = 0; i < r; ++i) {
      state[i] = multiply_add(back.get()[i], expected,
                              multiply_add(forward.get()[i], centred, state[i + 1]));
    }
  }
  local_state.put_back();
  return squares * precision;
}

template <int R = kLargestInRegisters>
void run(LaneModels& m, const double* y, Index t, Index end, Route& route, const Record& record,
         Sums& sums) {
  if constexpr (R > 0) {
    if (m.r != R) return run<R - 1>(m, y, t, end, route, record, sums);
  }
  const Index block = kStride * (1 + (Index{1} << 12));  // also keeps the sums' rounding small
  for (sums.terms += end - t; t < end;) {
    const Index stop = smaller(t + block, end);
    if (t < route.steady_from) t = run_transient<R>(m, y, t, stop, route, record, sums);
    if (t < stop) {
      sums.squares += run_steady<R>(m, y, t, stop, record);
      sums.log_determinant.add_repeated(m.variance, stop - t);
    }
    t = stop;
    if (end * m.r > block) check_interrupt();
  }
}

// Σ v² of the filter with its limiting gains, continuing from its state.
Vec conditional_squares(LaneModels& m, const double* y, Index begin, Index end,
                        const Record& record = {}) {
  Route fixed{true, false, 0};
  Sums sums;
  run(m, y, begin, end, fixed, record, sums);
  return sums.squares;
}

// For a long series. Padded with zeros both ways, its conditional Σ v² is the sum over lags of its
// lagged products times the inverse model's autocovariances. This returns that, less the share of
// the first max_lag values and of the padding. It holds if the inverse model fades in max_lag.
bool squares_after_head(const Observations& data, LaneModels& m, const Route& route, Vec& squares) {
  const Index lags = data.max_lag;
  const Vectors memory(lags + 1 + autocovariance_work(m.q, m.p, lags));
  Vec* inverse = memory.get();
  arma_autocovariances(m.ma, m.q, m.ar, m.p, lags, broadcast(1), inverse + lags + 1, inverse);
  Vec left{}, last_products{}, total{};
  for (Index k = lags; k >= 0; --k) {
    const Vec product =
        data.products[k] - m.mean * (data.ends[k] - m.mean * static_cast<double>(data.size - k));
    total = multiply_add(inverse[k], k ? product + product : product, total);
    if (k + m.r + kStride < lags) continue;
    left = larger(magnitude(inverse[k]), left);
    last_products = larger(magnitude(product), last_products);
  }
  // What the lags beyond might add to the deviance; the head's filter needs them small as well.
  const Vec neglected =
      left * (10.0 * last_products * static_cast<double>(data.size) / magnitude(total) + 1e4);
  if (route.decided ? !route.by_sums : exceeds(neglected, 0.1)) return false;

  m.start(true);
  total -= conditional_squares(m, data.values, 0, lags);
  m.start(true);
  conditional_squares(m, data.values, data.size - lags, data.size);
  const Vec mean = m.mean;
  const Vectors zeros(lags / kWidth + 1);
  m.mean = Vec{};
  squares = total - conditional_squares(m, reinterpret_cast<const double*>(zeros.get()), 0, lags);
  m.mean = mean;
  return true;
}

Sums filtered(const Observations& data, LaneModels& m, Route& route, const Record& record) {
  Sums sums;
  if (data.max_lag > 4 * m.r && (route.by_sums || !route.decided)) {
    route.by_sums = squares_after_head(data, m, route, sums.squares);
  }
  m.start(data.conditional);
  if (data.gaps) {
    GapFilter(data, m).run(0, [&](Index t, Vec prediction, Vec variance) {
      if (data.values[t] != data.values[t]) return;
      const Vec innovation = data.values[t] - prediction, precision = 1.0 / variance;
      record.write(sums.terms++, innovation, precision);
      sums.squares = multiply_add(innovation * precision, innovation, sums.squares);
      sums.log_determinant.add(variance);
    });
  } else if (data.conditional) {
    for (Index t = 0; t < m.p; ++t)
      advance_state(m.r, m.ar, m.gain, data.values[t] - m.mean, Vec{}, m.state);
    sums.terms = data.size - m.p;
    sums.squares = conditional_squares(m, data.values + m.p, 0, sums.terms, record);
  } else {
    run(m, data.values, 0, route.by_sums ? data.max_lag : data.size, route, record, sums);
    sums.terms = data.size;
  }
  // An innovation variance below 1, or one that settles elsewhere, is rounding gone wild.
  const Vec excess = m.variance - 1.0,
            wrong = route.steady_from == kNever ? -excess : magnitude(excess);
  sums.squares = wrong < 1e-3 ? sums.squares : broadcast(kUndefined);
  return sums;
}

// Lanes past `count` repeat the first point.
void load_points(const Order& order, const double* points, Index count, Vec* work, LaneModels& m) {
  const Index size = order.p + order.q + order.P + order.Q;
  for (Index i = 0; i <= size; ++i) {
    double lanes[kWidth];
    for (Index j = 0; j < kWidth; ++j) lanes[j] = points[(j < count ? j : 0) * (size + 1) + i];
    work[i] = load(lanes);
  }
  Vec *ar = work, *ma = ar + order.p, *seasonal_ar = ma + order.q,
      *seasonal_ma = seasonal_ar + order.P;
  from_reflections(ar, order.p);
  from_reflections(seasonal_ar, order.P);
  from_reflections(ma, order.q);
  from_reflections(seasonal_ma, order.Q);
  multiply_seasonal(ar, order.p, seasonal_ar, order.P, order.period, m.ar);
  multiply_seasonal(ma, order.q, seasonal_ma, order.Q, order.period, m.ma);
  m.mean = work[size];
}

void sum_products(const Record& record, Index rows, Index count, double scale, double* products) {
  constexpr Index kTogether = 4;  // independent sums, to hide the latency of each
  for (Index t = 0; t < rows; ++t) {
    double* row = record.innovations + t * record.stride;
    const double first = row[0];
    for (Index j = 0; j < count; j += kWidth) store(row + j, load(row + j) - first);
  }
  for (Index i = 1; i < count; i += kTogether) {
    for (Index j = 0; j < smaller(count, i + kTogether); j += kWidth) {
      Vec sums[kTogether] = {};
      for (Index t = 0; t < rows; ++t) {
        const double* row = record.innovations + t * record.stride;
        const Vec weighted = load(row + j) * record.precisions[t];
        ARMAID_UNROLL
        for (Index k = 0; k < kTogether; ++k)
          sums[k] = multiply_add(broadcast(row[i + k]), weighted, sums[k]);
      }
      for (Index k = 0; k < smaller(kTogether, count - i); ++k) {
        for (Index l = 0; l < smaller(kWidth, count - j); ++l)
          products[(i + k) * count + j + l] = scale * lane(sums[k], l);
      }
    }
  }
}

void evaluate(const Observations& data, const Order& order, const double* points, Index count,
              bool nearby, Evaluation* out, Index sampled, double* products) {
  [[maybe_unused]] const FlushSubnormals flush;
  const Index size = order.p + order.q + order.P + order.Q + 1;
  LaneModels m(order.p + order.period * order.P, order.q + order.period * order.Q);
  const Vectors work(size);
  const Index rows = smaller(data.size, sampled), stride = round_up(count, kWidth);
  const Scratch recorded(rows * (stride + 1) + 4);
  Record record{recorded.data, recorded.data + rows * stride, rows, stride};
  Route route;
  for (Index first = 0; first < count; first += kWidth) {
    load_points(order, points + first * size, count - first, work.get(), m);
    record.innovations = recorded.data + (rows ? first : 0);
    const Sums sums = filtered(data, m, route, record);
    const Vec logs = sums.log_determinant.total();
    for (Index j = 0; j < smaller(kWidth, count - first); ++j)
      out[first + j] = {lane(sums.squares, j), lane(logs, j), sums.terms, route.by_sums};
    route = nearby ? Route{true, route.by_sums, route.steady_from} : Route{};
  }
  if (!rows) return;
  const Index written = smaller(rows, route.by_sums ? data.max_lag : out->terms);
  record.innovations = recorded.data;
  sum_products(record, written, count, static_cast<double>(out->terms) / written, products);
}

void predict(const Observations& data, const ExpandedModel& model, Index first, Index horizon,
             double* predictions, double* variances) {
  LaneModels m(model.p, model.q);
  for (Index i = 0; i < model.p; ++i) m.ar[i] = broadcast(model.ar[i]);
  for (Index i = 0; i < model.q; ++i) m.ma[i] = broadcast(model.ma[i]);
  m.mean = broadcast(model.mean);
  m.start(data.conditional);
  for (Index t = first; t < data.size + horizon; ++t)
    predictions[t - first] = variances[t - first] = kUndefined;
  [[maybe_unused]] const FlushSubnormals flush;
  GapFilter(data, m).run(horizon, [&](Index t, Vec prediction, Vec variance) {
    if (t >= first) {
      predictions[t - first] = lane(prediction, 0);
      variances[t - first] = lane(variance, 0);
    }
  });
}

}  // namespace

template <>
const LikelihoodKernels& LikelihoodKernels::at<Simd::ARMAID_LEVEL>() {
  static constexpr LikelihoodKernels table{armaid::evaluate, armaid::predict};
  return table;
}

}  // namespace armaid

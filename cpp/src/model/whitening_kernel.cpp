#include "model/whitening_kernel.hpp"

#include "model/lane_models.hpp"

namespace armaid {
namespace {

constexpr Index kCheckEvery = 8;  // steps, whether the gains have settled

void whiten_lanes(LaneModels& m, double* columns, Index length, Index count) {
  m.start(false);
  Vec precision = 1.0 / m.variance;
  double root = std::sqrt(lane(precision, 0));
  bool steady = false;
  for (Index t = 0; t < length; ++t) {
    Vec y{};
    for (Index j = 0; j < count; ++j)
      y = lane_numbers() == static_cast<double>(j) ? broadcast(columns[j * length + t]) : y;
    const Vec innovation = y - m.state[0];
    advance_state(m.r, m.ar, m.gain, y, innovation * precision, m.state);
    double lanes[kWidth];
    store(lanes, innovation * root);
    for (Index j = 0; j < count; ++j) columns[j * length + t] = lanes[j];
    if (steady) continue;
    advance_gains(m.r, precision, m.variance, m.gain, m.change);
    precision = 1.0 / m.variance;
    root = std::sqrt(lane(precision, 0));
    steady = t % kCheckEvery == 0 && has_settled(m.r, m.change, 1000 * t);
  }
}

void whiten(const ExpandedModel& model, double* columns, Index length, Index count) {
  [[maybe_unused]] const FlushSubnormals flush;
  LaneModels m(model.p, model.q);
  for (Index i = 0; i < model.p; ++i) m.ar[i] = broadcast(model.ar[i]);
  for (Index i = 0; i < model.q; ++i) m.ma[i] = broadcast(model.ma[i]);
  for (Index first = 0; first < count; first += kWidth) {
    const Index left = count - first;
    whiten_lanes(m, columns + first * length, length, left < kWidth ? left : kWidth);
  }
}

double dot(const double* a, const double* b, Index length) {
  Vec even{}, odd{};
  Index t = 0;
  for (; t + 2 * kWidth <= length; t += 2 * kWidth) {
    even = multiply_add(load(a + t), load(b + t), even);
    odd = multiply_add(load(a + t + kWidth), load(b + t + kWidth), odd);
  }
  double sum = sum_lanes(even + odd);
  for (; t < length; ++t) sum += a[t] * b[t];
  return sum;
}

void subtract(double* a, double factor, const double* b, Index length) {
  Index t = 0;
  for (; t + kWidth <= length; t += kWidth) store(a + t, load(a + t) - factor * load(b + t));
  for (; t < length; ++t) a[t] -= factor * b[t];
}

}  // namespace

template <>
const WhiteningKernels& WhiteningKernels::at<Simd::ARMAID_LEVEL>() {
  static constexpr WhiteningKernels table{armaid::whiten, armaid::dot, armaid::subtract};
  return table;
}

}  // namespace armaid

#include "kalman/whitening_kernel.hpp"

#include "kalman/across_gaps.hpp"
#include "kalman/filter.hpp"

namespace armaid {
namespace {

void whiten_lanes(LaneModels& m, bool conditional, double* columns, Index length, Index count) {
  const Vectors rows(length);
  for (Index j = 0; j < count; ++j) copy_to_lane(columns + j * length, length, j, rows.get());
  const InnovationRows in_place{reinterpret_cast<double*>(rows.get()), length, kWidth};
  // Stricter than for a likelihood, since regression on the columns magnifies their errors.
  Shortcuts shortcuts{.negligible = kNegligibleChange / 1000};
  LikelihoodSums unused;
  m.series_of_one_model = count;
  m.start(conditional);
  // The loops for short states only approximate the innovations' scale.
  run_filter<0>(m, Stretch<Vec>{rows.get()}, 0, length, shortcuts, in_place, unused);
  for (Index j = 0; j < count; ++j) copy_from_lane(rows.get(), length, j, columns + j * length);
}

void whiten(const ExpandedModel& model, bool conditional, double* columns, Index length,
            Index count) {
  [[maybe_unused]] const FlushSubnormals flush;
  LaneModels m(model.p, model.q);
  m.take(model.ar, model.ma);
  for (Index first = 0; first < count; first += kWidth) {
    whiten_lanes(m, conditional, columns + first * length, length, smaller(count - first, kWidth));
  }
}

void whiten_levels(const ExpandedModel& model, const Observations& like, const double* levels,
                   Index count, double* out) {
  [[maybe_unused]] const FlushSubnormals flush;
  LaneModels m(model.p, model.q);
  m.take(model.ar, model.ma);
  const Index length = like.size - like.lost;
  for (Index first = 0; first < count; first += kWidth) {
    const Index lanes = smaller(count - first, kWidth);
    const Vectors rows(like.size), white(like.size);
    for (Index j = 0; j < lanes; ++j)
      copy_to_lane(levels + (first + j) * like.size, like.size, j, rows.get());
    m.start(like.conditional);
    filter_across_gaps(like, m, rows.get(), 0, [&](Index t, Vec prediction, Vec variance) {
      if (like.values[t] == like.values[t])
        white.get()[t] = (rows.get()[t] - prediction) / square_root(variance);
    });
    for (Index j = 0; j < lanes; ++j)
      copy_from_lane(white.get() + like.lost, length, j, out + (first + j) * length);
  }
}

}  // namespace

template <>
const WhiteningKernels& WhiteningKernels::at<Simd::ARMAID_LEVEL>() {
  static constexpr WhiteningKernels table{armaid::whiten, armaid::whiten_levels};
  return table;
}

}  // namespace armaid

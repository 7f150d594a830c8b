#include "outlook/student_kernel.hpp"

#include "outlook/student.hpp"

namespace armaid {
namespace {

Distribution weighted_student_sum(const StudentLaws& laws, double z) {
  Vec cdf{}, density{}, slope{};
  for (Index first = 0; first < laws.count; first += kWidth) {
    const double left = laws.count - first;
    const Vec weight = where(lane_numbers() < left, load(laws.weights + first), Vec{});
    const Vec precision = load(laws.precisions + first);
    const StudentAt at = student((z - load(laws.centres + first)) * precision, laws.freedom);
    const Vec t_per_z = where(precision < kInfinity, precision, Vec{});
    cdf += weight * at.cdf;
    density += weight * at.density * t_per_z;
    slope += weight * at.slope * t_per_z * t_per_z;
  }
  return {.cdf = sum_lanes(cdf), .density = sum_lanes(density), .slope = sum_lanes(slope)};
}

}  // namespace

template <>
const StudentKernels& StudentKernels::at<Simd::ARMAID_LEVEL>() {
  static constexpr StudentKernels table{armaid::weighted_student_sum};
  return table;
}

}  // namespace armaid

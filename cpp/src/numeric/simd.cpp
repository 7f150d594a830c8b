#include "armaid/numeric/simd.hpp"

#include <atomic>
#include <cstdlib>
#include <stdexcept>

#include "armaid/numeric/types.hpp"

namespace armaid {
namespace {

constexpr const char* kNames[] = {"scalar", "baseline", "avx2", "avx512"};
std::atomic<int> chosen_level{-1};

int widest_level() {
#ifdef ARMAID_X86
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    return static_cast<int>(wide ? Simd::avx512 : Simd::avx2);
  }
#endif
  return static_cast<int>(Simd::baseline);
}

}  // namespace

std::string simd_name(Simd level) { return kNames[static_cast<int>(level)]; }

std::vector<std::string> usable_simd_levels() { return {kNames, kNames + widest_level() + 1}; }

void use_simd_level(std::string_view name) {
  std::string choices;
  for (int level = 0; level <= widest_level(); ++level) {
    if (name == kNames[level]) {
      chosen_level = level;
      return;
    }
    choices += concat(level ? ", " : "", kNames[level]);
  }
  throw std::invalid_argument(concat("ARMAID_SIMD=", name, " is not a level that this processor ",
                                     "runs; unset it or choose from ", choices, "."));
}

Simd simd_level() {
  if (chosen_level.load(std::memory_order_relaxed) < 0) {
    const char* forced = std::getenv("ARMAID_SIMD");
    use_simd_level(forced && *forced ? forced : kNames[widest_level()]);
  }
  return static_cast<Simd>(chosen_level.load(std::memory_order_relaxed));
}

}  // namespace armaid

#include "armaid/numeric/simd.hpp"

#include <atomic>
#include <cstdlib>
#include <stdexcept>

#ifdef ARMAID_X86
#include <cpuid.h>
#endif

#include "armaid/numeric/types.hpp"

namespace armaid {
namespace {

constexpr const char* kNames[] = {"scalar", "baseline", "avx2", "avx512"};
std::atomic<int> chosen_level{-1};

// Asks the processor itself, because __builtin_cpu_supports leans on the compiler's runtime, and
// zig's finds nothing on Windows. A level needs its instructions, and a system that saves its
// registers.
Simd detect_level() {
#ifdef ARMAID_X86
  constexpr unsigned kAvxState = 0x06, kAvx512State = 0xe6;
  const auto has = [](unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; };
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
  __get_cpuid(1, &eax, &ebx, &ecx, &edx);
  if (!has(ecx, bit_OSXSAVE | bit_AVX | bit_FMA)) return Simd::baseline;
  if (!__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx)) return Simd::baseline;
  unsigned saved;
  asm volatile("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
  if (!has(ebx, bit_AVX2) || !has(saved, kAvxState)) return Simd::baseline;
  const bool wide = has(ebx, bit_AVX512F | bit_AVX512DQ) && has(saved, kAvx512State);
  return wide ? Simd::avx512 : Simd::avx2;
#else
  return Simd::baseline;
#endif
}

int widest_level() {
  static const Simd level = detect_level();
  return static_cast<int>(level);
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

// Which instruction set the kernels run on.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace armaid {

enum class Simd { scalar, baseline, avx2, avx512 };

// The widest level this processor has, unless ARMAID_SIMD or use_simd_level names another.
Simd simd_level();
void use_simd_level(std::string_view name);
std::string simd_name(Simd level);
std::vector<std::string> usable_simd_levels();

}  // namespace armaid

// The lane types of the instruction set that this source is being compiled for.
#pragma once

#include "base/compiler.hpp"

#if defined(LBENHANCED_AVX512)
#include "isa/avx512.hpp"
#elif defined(LBENHANCED_AVX2)
#include "isa/avx2.hpp"
#elif defined(LBENHANCED_X86)
#include "isa/sse2.hpp"
#elif defined(LBENHANCED_ARM)
#include "isa/neon.hpp"
#else
#include "isa/plain.hpp"
#endif

namespace lbenhanced::LBENHANCED_ISA {

constexpr int kLanes = kWidth<Floats>, kShortLanes = kWidth<Shorts>;

}  // namespace lbenhanced::LBENHANCED_ISA

// Lanes of 16 bytes, for every x86-64 CPU.
#pragma once

#include <emmintrin.h>

namespace lbenhanced::LBENHANCED_ISA {
using FloatRegister = __m128;
using DoubleRegister = __m128d;
using IntegerRegister = __m128i;
}  // namespace lbenhanced::LBENHANCED_ISA

#define LBENHANCED_X86_OP(name) _mm_##name
#include "isa/x86.hpp"

namespace lbenhanced::LBENHANCED_ISA {

LBENHANCED_INLINE Shorts round_both(Floats a, Floats b) { return {round_in_parts(a, b)}; }

LBENHANCED_INLINE Floats magnitude(Floats value) {
    return {_mm_andnot_ps(_mm_set1_ps(-0.0f), value.bits)};
}
LBENHANCED_INLINE Doubles magnitude(Doubles value) {
    return {_mm_andnot_pd(_mm_set1_pd(-0.0), value.bits)};
}

LBENHANCED_INLINE Floats if_less(Floats a, Floats b, Floats then, Floats otherwise) {
    const __m128 less = _mm_cmplt_ps(a.bits, b.bits);
    return {_mm_or_ps(_mm_and_ps(less, then.bits), _mm_andnot_ps(less, otherwise.bits))};
}
LBENHANCED_INLINE Doubles if_less(Doubles a, Doubles b, Doubles then, Doubles otherwise) {
    const __m128d less = _mm_cmplt_pd(a.bits, b.bits);
    return {_mm_or_pd(_mm_and_pd(less, then.bits), _mm_andnot_pd(less, otherwise.bits))};
}
LBENHANCED_INLINE Shorts if_less(Shorts a, Shorts b, Shorts then, Shorts otherwise) {
    const __m128i less = _mm_cmplt_epi16(a.bits, b.bits);
    return {_mm_or_si128(_mm_and_si128(less, then.bits), _mm_andnot_si128(less, otherwise.bits))};
}

LBENHANCED_INLINE unsigned at_most(Floats a, Floats b) {
    return _mm_movemask_ps(_mm_cmple_ps(a.bits, b.bits));
}
LBENHANCED_INLINE unsigned at_most(Doubles a, Doubles b) {
    return _mm_movemask_pd(_mm_cmple_pd(a.bits, b.bits));
}
LBENHANCED_INLINE unsigned at_most(Shorts a, Shorts b) {
    return _mm_movemask_epi8(_mm_cmpgt_epi16(a.bits, b.bits)) != 0xFFFF;
}

template <class Lanes>
LBENHANCED_INLINE Lanes load_parts(const Scalar<Lanes>* const* rows, Size at) {
    return read_as<Lanes>(rows[0] + at);
}

}  // namespace lbenhanced::LBENHANCED_ISA

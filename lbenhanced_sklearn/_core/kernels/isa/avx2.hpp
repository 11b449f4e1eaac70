// Lanes of 32 bytes, for AVX2 with FMA.
#pragma once

#include <immintrin.h>

namespace lbenhanced::LBENHANCED_ISA {
using FloatRegister = __m256;
using DoubleRegister = __m256d;
using IntegerRegister = __m256i;
}  // namespace lbenhanced::LBENHANCED_ISA

#define LBENHANCED_X86_OP(name) _mm256_##name
#include "isa/x86.hpp"

namespace lbenhanced::LBENHANCED_ISA {

LBENHANCED_INLINE Floats min_cost(Floats a, Floats b) {
    return {_mm256_castsi256_ps(
        _mm256_min_epi32(_mm256_castps_si256(a.bits), _mm256_castps_si256(b.bits)))};
}
LBENHANCED_INLINE Floats add_product(Floats sum, Floats a, Floats b) {
    return {_mm256_fmadd_ps(a.bits, b.bits, sum.bits)};
}
LBENHANCED_INLINE Shorts round_both(Floats a, Floats b) {
    return {_mm256_permute4x64_epi64(round_in_parts(a, b), 0xD8)};
}

LBENHANCED_INLINE Floats magnitude(Floats value) {
    return {_mm256_andnot_ps(_mm256_set1_ps(-0.0f), value.bits)};
}
LBENHANCED_INLINE Doubles magnitude(Doubles value) {
    return {_mm256_andnot_pd(_mm256_set1_pd(-0.0), value.bits)};
}
LBENHANCED_INLINE Shorts magnitude(Shorts value) { return {_mm256_abs_epi16(value.bits)}; }

LBENHANCED_INLINE Floats if_less(Floats a, Floats b, Floats then, Floats otherwise) {
    return {_mm256_blendv_ps(otherwise.bits, then.bits, _mm256_cmp_ps(a.bits, b.bits, _CMP_LT_OQ))};
}
LBENHANCED_INLINE Doubles if_less(Doubles a, Doubles b, Doubles then, Doubles otherwise) {
    return {_mm256_blendv_pd(otherwise.bits, then.bits, _mm256_cmp_pd(a.bits, b.bits, _CMP_LT_OQ))};
}
LBENHANCED_INLINE Shorts if_less(Shorts a, Shorts b, Shorts then, Shorts otherwise) {
    return {_mm256_blendv_epi8(otherwise.bits, then.bits, _mm256_cmpgt_epi16(b.bits, a.bits))};
}

LBENHANCED_INLINE unsigned at_most(Floats a, Floats b) {
    return _mm256_movemask_ps(_mm256_cmp_ps(a.bits, b.bits, _CMP_LE_OQ));
}
LBENHANCED_INLINE unsigned at_most(Doubles a, Doubles b) {
    return _mm256_movemask_pd(_mm256_cmp_pd(a.bits, b.bits, _CMP_LE_OQ));
}
LBENHANCED_INLINE unsigned both_at_most(Doubles a, Doubles b, Doubles limit) {
    const __m256 first = _mm256_castpd_ps(_mm256_cmp_pd(a.bits, limit.bits, _CMP_LE_OQ));
    const __m256 second = _mm256_castpd_ps(_mm256_cmp_pd(b.bits, limit.bits, _CMP_LE_OQ));
    return _mm256_movemask_ps(_mm256_blend_ps(first, second, 0xAA));
}
LBENHANCED_INLINE unsigned at_most(Shorts a, Shorts b) {
    return _mm256_movemask_epi8(_mm256_cmpgt_epi16(a.bits, b.bits)) != -1;
}

template <class Lanes>
LBENHANCED_INLINE Lanes load_parts(const Scalar<Lanes>* const* rows, Size at) {
    const auto part = [=](int p) { return read_as<__m128>(rows[p * kTileSteps<Lanes>] + at); };
    const __m256 parts = _mm256_insertf128_ps(_mm256_castps128_ps256(part(0)), part(1), 1);
    return read_as<Lanes>(&parts);
}

}  // namespace lbenhanced::LBENHANCED_ISA

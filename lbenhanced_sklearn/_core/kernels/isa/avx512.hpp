// Lanes of 64 bytes, for AVX-512 (F and BW).
#pragma once

#if defined(__GNUC__) && !defined(__clang__)
// GCC 12 warns of the undefined vectors in its own intrinsics.
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#include <immintrin.h>

namespace lbenhanced::LBENHANCED_ISA {
using FloatRegister = __m512;
using DoubleRegister = __m512d;
using IntegerRegister = __m512i;
}  // namespace lbenhanced::LBENHANCED_ISA

#define LBENHANCED_X86_OP(name) _mm512_##name
#include "isa/x86.hpp"

namespace lbenhanced::LBENHANCED_ISA {

LBENHANCED_INLINE Floats min_cost(Floats a, Floats b) {
    return {_mm512_castsi512_ps(
        _mm512_min_epi32(_mm512_castps_si512(a.bits), _mm512_castps_si512(b.bits)))};
}
LBENHANCED_INLINE Doubles min_cost(Doubles a, Doubles b) {
    return {_mm512_castsi512_pd(
        _mm512_min_epi64(_mm512_castpd_si512(a.bits), _mm512_castpd_si512(b.bits)))};
}
LBENHANCED_INLINE Floats add_product(Floats sum, Floats a, Floats b) {
    return {_mm512_fmadd_ps(a.bits, b.bits, sum.bits)};
}
LBENHANCED_INLINE Shorts round_both(Floats a, Floats b) {
    const __m512i order = _mm512_set_epi64(7, 5, 3, 1, 6, 4, 2, 0);
    return {_mm512_permutexvar_epi64(order, round_in_parts(a, b))};
}

LBENHANCED_INLINE Floats magnitude(Floats value) { return {_mm512_abs_ps(value.bits)}; }
LBENHANCED_INLINE Doubles magnitude(Doubles value) { return {_mm512_abs_pd(value.bits)}; }
LBENHANCED_INLINE Shorts magnitude(Shorts value) { return {_mm512_abs_epi16(value.bits)}; }

LBENHANCED_INLINE Floats if_less(Floats a, Floats b, Floats then, Floats otherwise) {
    const auto less = _mm512_cmp_ps_mask(a.bits, b.bits, _CMP_LT_OQ);
    return {_mm512_mask_blend_ps(less, otherwise.bits, then.bits)};
}
LBENHANCED_INLINE Doubles if_less(Doubles a, Doubles b, Doubles then, Doubles otherwise) {
    const auto less = _mm512_cmp_pd_mask(a.bits, b.bits, _CMP_LT_OQ);
    return {_mm512_mask_blend_pd(less, otherwise.bits, then.bits)};
}
LBENHANCED_INLINE Shorts if_less(Shorts a, Shorts b, Shorts then, Shorts otherwise) {
    const auto at_least = _mm512_cmple_epi16_mask(b.bits, a.bits);
    return {_mm512_mask_blend_epi16(at_least, then.bits, otherwise.bits)};
}

LBENHANCED_INLINE unsigned at_most(Floats a, Floats b) {
    return _mm512_cmp_ps_mask(a.bits, b.bits, _CMP_LE_OQ);
}
LBENHANCED_INLINE unsigned at_most(Doubles a, Doubles b) {
    return _mm512_cmp_pd_mask(a.bits, b.bits, _CMP_LE_OQ);
}
LBENHANCED_INLINE unsigned at_most(Shorts a, Shorts b) {
    return _mm512_cmple_epi16_mask(a.bits, b.bits) != 0;
}

template <class Lanes>
LBENHANCED_INLINE Lanes load_parts(const Scalar<Lanes>* const* rows, Size at) {
    const auto part = [=](int p) { return read_as<__m128>(rows[p * kTileSteps<Lanes>] + at); };
    __m512 parts = _mm512_insertf32x4(_mm512_castps128_ps512(part(0)), part(1), 1);
    parts = _mm512_insertf32x4(_mm512_insertf32x4(parts, part(2), 2), part(3), 3);
    return read_as<Lanes>(&parts);
}

}  // namespace lbenhanced::LBENHANCED_ISA

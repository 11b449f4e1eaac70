// Lanes of 64 bytes. The including source provides the intrinsics.
#pragma once

#define LBENHANCED_LANE_BYTES 64
#include "shorts.hpp"

namespace lbenhanced {
namespace {

LBENHANCED_INLINE Floats min(Floats a, Floats b) { return _mm512_min_ps(a, b); }
LBENHANCED_INLINE Floats max(Floats a, Floats b) { return _mm512_max_ps(a, b); }
LBENHANCED_INLINE Doubles min(Doubles a, Doubles b) { return _mm512_min_pd(a, b); }
LBENHANCED_INLINE Doubles max(Doubles a, Doubles b) { return _mm512_max_pd(a, b); }
LBENHANCED_INLINE Floats min_cost(Floats a, Floats b) {
    return (Floats)_mm512_min_epi32((__m512i)a, (__m512i)b);
}
LBENHANCED_INLINE Doubles min_cost(Doubles a, Doubles b) {
    return (Doubles)_mm512_min_epi64((__m512i)a, (__m512i)b);
}
LBENHANCED_INLINE Floats add_square(Floats sum, Floats value) {
    return _mm512_fmadd_ps(value, value, sum);
}
LBENHANCED_INLINE unsigned at_most(Floats a, Floats b) {
    return _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ);
}
LBENHANCED_INLINE unsigned at_most(Doubles a, Doubles b) {
    return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ);
}

LBENHANCED_INLINE ShortVector add_saturated(ShortVector a, ShortVector b) {
    return (ShortVector)_mm512_adds_epi16((__m512i)a, (__m512i)b);
}
LBENHANCED_INLINE ShortVector high_half_of_square(ShortVector value) {
    return (ShortVector)_mm512_mulhi_epi16((__m512i)value, (__m512i)value);
}
LBENHANCED_INLINE bool any_at_most(ShortVector a, ShortVector b) {
    return _mm512_cmple_epi16_mask((__m512i)a, (__m512i)b) != 0;
}

LBENHANCED_INLINE void transpose_four(const float* const* rows, Size at, Floats* out) {
    Floats in[4];
    LBENHANCED_UNROLL
    for (int k = 0; k < 4; ++k) {
        in[k] = _mm512_castps128_ps512(_mm_loadu_ps(rows[k] + at));
        in[k] = _mm512_insertf32x4(in[k], _mm_loadu_ps(rows[k + 4] + at), 1);
        in[k] = _mm512_insertf32x4(in[k], _mm_loadu_ps(rows[k + 8] + at), 2);
        in[k] = _mm512_insertf32x4(in[k], _mm_loadu_ps(rows[k + 12] + at), 3);
    }
    const Floats early[] = {_mm512_unpacklo_ps(in[0], in[1]), _mm512_unpacklo_ps(in[2], in[3])};
    const Floats late[] = {_mm512_unpackhi_ps(in[0], in[1]), _mm512_unpackhi_ps(in[2], in[3])};
    out[0] = _mm512_shuffle_ps(early[0], early[1], 0x44);
    out[1] = _mm512_shuffle_ps(early[0], early[1], 0xEE);
    out[2] = _mm512_shuffle_ps(late[0], late[1], 0x44);
    out[3] = _mm512_shuffle_ps(late[0], late[1], 0xEE);
}

}  // namespace
}  // namespace lbenhanced

// Lanes of 32 bytes. The including source provides the intrinsics.
#pragma once

#define LBENHANCED_LANE_BYTES 32
#include "shorts.hpp"

namespace lbenhanced {
namespace {

LBENHANCED_INLINE Floats min(Floats a, Floats b) { return _mm256_min_ps(a, b); }
LBENHANCED_INLINE Floats max(Floats a, Floats b) { return _mm256_max_ps(a, b); }
LBENHANCED_INLINE Doubles min(Doubles a, Doubles b) { return _mm256_min_pd(a, b); }
LBENHANCED_INLINE Doubles max(Doubles a, Doubles b) { return _mm256_max_pd(a, b); }
LBENHANCED_INLINE Floats min_cost(Floats a, Floats b) {
    return (Floats)_mm256_min_epi32((__m256i)a, (__m256i)b);
}
LBENHANCED_INLINE Doubles min_cost(Doubles a, Doubles b) { return min(a, b); }
LBENHANCED_INLINE Floats add_square(Floats sum, Floats value) {
    return _mm256_fmadd_ps(value, value, sum);
}
LBENHANCED_INLINE unsigned at_most(Floats a, Floats b) {
    return _mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_LE_OQ));
}
LBENHANCED_INLINE unsigned at_most(Doubles a, Doubles b) {
    return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LE_OQ));
}

LBENHANCED_INLINE ShortVector add_saturated(ShortVector a, ShortVector b) {
    return (ShortVector)_mm256_adds_epi16((__m256i)a, (__m256i)b);
}
LBENHANCED_INLINE ShortVector high_half_of_square(ShortVector value) {
    return (ShortVector)_mm256_mulhi_epi16((__m256i)value, (__m256i)value);
}
LBENHANCED_INLINE bool any_at_most(ShortVector a, ShortVector b) {
    return _mm256_movemask_epi8((__m256i)(a > b)) != -1;
}

LBENHANCED_INLINE void transpose_four(const float* const* rows, Size at, Floats* out) {
    Floats in[4];
    LBENHANCED_UNROLL
    for (int k = 0; k < 4; ++k) {
        const Floats low = _mm256_castps128_ps256(_mm_loadu_ps(rows[k] + at));
        in[k] = _mm256_insertf128_ps(low, _mm_loadu_ps(rows[k + 4] + at), 1);
    }
    const Floats early[] = {_mm256_unpacklo_ps(in[0], in[1]), _mm256_unpacklo_ps(in[2], in[3])};
    const Floats late[] = {_mm256_unpackhi_ps(in[0], in[1]), _mm256_unpackhi_ps(in[2], in[3])};
    out[0] = _mm256_shuffle_ps(early[0], early[1], 0x44);
    out[1] = _mm256_shuffle_ps(early[0], early[1], 0xEE);
    out[2] = _mm256_shuffle_ps(late[0], late[1], 0x44);
    out[3] = _mm256_shuffle_ps(late[0], late[1], 0xEE);
}

}  // namespace
}  // namespace lbenhanced

// Lanes of 16 bytes, with what SSE2 and NEON do better than the generic code.
#pragma once

#if defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#define LBENHANCED_LANE_BYTES 16
#include "vector.hpp"
#if defined(__SSE2__) || defined(__aarch64__)
#include "shorts.hpp"
#endif

namespace lbenhanced {
namespace {

#if defined(__SSE2__)

LBENHANCED_INLINE Floats min(Floats a, Floats b) { return _mm_min_ps(a, b); }
LBENHANCED_INLINE Floats max(Floats a, Floats b) { return _mm_max_ps(a, b); }
LBENHANCED_INLINE Doubles min(Doubles a, Doubles b) { return _mm_min_pd(a, b); }
LBENHANCED_INLINE Doubles max(Doubles a, Doubles b) { return _mm_max_pd(a, b); }
LBENHANCED_INLINE Floats min_cost(Floats a, Floats b) { return min(a, b); }
LBENHANCED_INLINE Doubles min_cost(Doubles a, Doubles b) { return min(a, b); }
LBENHANCED_INLINE unsigned at_most(Floats a, Floats b) {
    return _mm_movemask_ps(_mm_cmple_ps(a, b));
}
LBENHANCED_INLINE unsigned at_most(Doubles a, Doubles b) {
    return _mm_movemask_pd(_mm_cmple_pd(a, b));
}

LBENHANCED_INLINE ShortVector add_saturated(ShortVector a, ShortVector b) {
    return (ShortVector)_mm_adds_epi16((__m128i)a, (__m128i)b);
}
LBENHANCED_INLINE ShortVector high_half_of_square(ShortVector value) {
    return (ShortVector)_mm_mulhi_epi16((__m128i)value, (__m128i)value);
}
LBENHANCED_INLINE bool any_at_most(ShortVector a, ShortVector b) {
    return _mm_movemask_epi8((__m128i)(a > b)) != 0xFFFF;
}

LBENHANCED_INLINE void transpose_four(const float* const* rows, Size at, Floats* out) {
    for (int lane = 0; lane < 4; ++lane) out[lane] = _mm_loadu_ps(rows[lane] + at);
    _MM_TRANSPOSE4_PS(out[0], out[1], out[2], out[3]);
}

#elif defined(__aarch64__)

LBENHANCED_INLINE Floats min(Floats a, Floats b) { return vminq_f32(a, b); }
LBENHANCED_INLINE Floats max(Floats a, Floats b) { return vmaxq_f32(a, b); }
LBENHANCED_INLINE Doubles min(Doubles a, Doubles b) { return vminq_f64(a, b); }
LBENHANCED_INLINE Doubles max(Doubles a, Doubles b) { return vmaxq_f64(a, b); }
LBENHANCED_INLINE Floats min_cost(Floats a, Floats b) { return min(a, b); }
LBENHANCED_INLINE Doubles min_cost(Doubles a, Doubles b) { return min(a, b); }
LBENHANCED_INLINE Floats add_square(Floats sum, Floats value) {
    return vfmaq_f32(sum, value, value);
}
LBENHANCED_INLINE unsigned at_most(Floats a, Floats b) {
    return vaddvq_u32(vandq_u32(vcleq_f32(a, b), uint32x4_t{1, 2, 4, 8}));
}

LBENHANCED_INLINE ShortVector add_saturated(ShortVector a, ShortVector b) {
    return vqaddq_s16(a, b);
}
LBENHANCED_INLINE ShortVector high_half_of_square(ShortVector value) {
    return vshrq_n_s16(vqdmulhq_s16(value, value), 1);
}
LBENHANCED_INLINE bool any_at_most(ShortVector a, ShortVector b) {
    return vmaxvq_u16(vcleq_s16(a, b)) != 0;
}

LBENHANCED_INLINE void transpose_four(const float* const* rows, Size at, Floats* out) {
    float32x4x4_t tile;
    for (int lane = 0; lane < 4; ++lane) tile.val[lane] = vld1q_f32(rows[lane] + at);
    vst4q_f32(each_lane(out), tile);
}

#endif

}  // namespace
}  // namespace lbenhanced

// Lanes of 16 bytes, for every 64-bit ARM CPU.
#pragma once

#include <arm_neon.h>

namespace lbenhanced::LBENHANCED_ISA {
using FloatRegister = float32x4_t;
using DoubleRegister = float64x2_t;
using IntegerRegister = int16x8_t;
using ShortRegister = IntegerRegister;
}  // namespace lbenhanced::LBENHANCED_ISA

#include "isa/vector.hpp"

namespace lbenhanced::LBENHANCED_ISA {

LBENHANCED_INLINE Floats Floats::all(float value) { return {vdupq_n_f32(value)}; }
LBENHANCED_INLINE Doubles Doubles::all(double value) { return {vdupq_n_f64(value)}; }
LBENHANCED_INLINE Shorts Shorts::all(Short value) { return {vdupq_n_s16(value)}; }
LBENHANCED_INLINE Shorts Shorts::pairs(const Short* two) {
    return {vreinterpretq_s16_s32(vdupq_n_s32(read_as<std::int32_t>(two)))};
}

#define LBENHANCED_BINARY(Lanes, name, intrinsic) \
    LBENHANCED_INLINE Lanes name(Lanes a, Lanes b) { return {intrinsic(a.bits, b.bits)}; }
LBENHANCED_BINARY(Floats, operator+, vaddq_f32)
LBENHANCED_BINARY(Floats, operator-, vsubq_f32)
LBENHANCED_BINARY(Floats, operator*, vmulq_f32)
LBENHANCED_BINARY(Floats, min, vminq_f32)
LBENHANCED_BINARY(Floats, max, vmaxq_f32)
LBENHANCED_BINARY(Doubles, operator+, vaddq_f64)
LBENHANCED_BINARY(Doubles, operator-, vsubq_f64)
LBENHANCED_BINARY(Doubles, operator*, vmulq_f64)
LBENHANCED_BINARY(Doubles, min, vminq_f64)
LBENHANCED_BINARY(Doubles, max, vmaxq_f64)
LBENHANCED_BINARY(Shorts, operator+, vqaddq_s16)
LBENHANCED_BINARY(Shorts, min, vminq_s16)
LBENHANCED_BINARY(Shorts, max, vmaxq_s16)
LBENHANCED_BINARY(Shorts, span, vqsubq_s16)
LBENHANCED_BINARY(Floats, zip_low, vzip1q_f32)
LBENHANCED_BINARY(Floats, zip_high, vzip2q_f32)
LBENHANCED_BINARY(Doubles, zip_low, vzip1q_f64)
LBENHANCED_BINARY(Doubles, zip_high, vzip2q_f64)
LBENHANCED_BINARY(Shorts, zip_low, vzip1q_s16)
LBENHANCED_BINARY(Shorts, zip_high, vzip2q_s16)
#undef LBENHANCED_BINARY

// These wrap, which is defined only without a sign.
LBENHANCED_INLINE Shorts operator-(Shorts a, Shorts b) {
    return {vreinterpretq_s16_u16(
        vsubq_u16(vreinterpretq_u16_s16(a.bits), vreinterpretq_u16_s16(b.bits)))};
}
LBENHANCED_INLINE Shorts operator*(Shorts a, Shorts b) {
    return {vreinterpretq_s16_u16(
        vmulq_u16(vreinterpretq_u16_s16(a.bits), vreinterpretq_u16_s16(b.bits)))};
}

LBENHANCED_INLINE Floats add_product(Floats sum, Floats a, Floats b) {
    return {vfmaq_f32(sum.bits, a.bits, b.bits)};
}
LBENHANCED_INLINE Shorts round_both(Floats a, Floats b) {
    return {vqmovn_high_s32(vqmovn_s32(vcvtnq_s32_f32(a.bits)), vcvtnq_s32_f32(b.bits))};
}
LBENHANCED_INLINE Shorts high_product(Shorts a, Shorts b) {
    return {vshrq_n_s16(vqdmulhq_s16(a.bits, b.bits), 1)};
}
LBENHANCED_INLINE Shorts square(Shorts value) { return high_product(value, value); }
LBENHANCED_INLINE Floats sum_of_products(Shorts a, Shorts b) {
    const int32x4_t low = vmull_s16(vget_low_s16(a.bits), vget_low_s16(b.bits));
    return {vcvtq_f32_s32(vpaddq_s32(low, vmull_high_s16(a.bits, b.bits)))};
}

LBENHANCED_INLINE Floats magnitude(Floats value) { return {vabsq_f32(value.bits)}; }
LBENHANCED_INLINE Doubles magnitude(Doubles value) { return {vabsq_f64(value.bits)}; }
LBENHANCED_INLINE Shorts magnitude(Shorts value) { return {vabsq_s16(value.bits)}; }

LBENHANCED_INLINE Floats if_less(Floats a, Floats b, Floats then, Floats otherwise) {
    return {vbslq_f32(vcltq_f32(a.bits, b.bits), then.bits, otherwise.bits)};
}
LBENHANCED_INLINE Doubles if_less(Doubles a, Doubles b, Doubles then, Doubles otherwise) {
    return {vbslq_f64(vcltq_f64(a.bits, b.bits), then.bits, otherwise.bits)};
}
LBENHANCED_INLINE Shorts if_less(Shorts a, Shorts b, Shorts then, Shorts otherwise) {
    return {vbslq_s16(vcltq_s16(a.bits, b.bits), then.bits, otherwise.bits)};
}

LBENHANCED_INLINE unsigned at_most(Floats a, Floats b) {
    static constexpr std::uint32_t kBits[] = {1, 2, 4, 8};
    return vaddvq_u32(vandq_u32(vcleq_f32(a.bits, b.bits), vld1q_u32(kBits)));
}
LBENHANCED_INLINE unsigned at_most(Doubles a, Doubles b) {
    static constexpr std::uint64_t kBits[] = {1, 2};
    return static_cast<unsigned>(
        vaddvq_u64(vandq_u64(vcleq_f64(a.bits, b.bits), vld1q_u64(kBits))));
}
LBENHANCED_INLINE unsigned at_most(Shorts a, Shorts b) {
    return vmaxvq_u16(vcleq_s16(a.bits, b.bits)) != 0;
}

template <class Lanes>
LBENHANCED_INLINE Lanes load_parts(const Scalar<Lanes>* const* rows, Size at) {
    return read_as<Lanes>(rows[0] + at);
}

}  // namespace lbenhanced::LBENHANCED_ISA

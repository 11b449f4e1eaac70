// The operations that SSE2, AVX2 and AVX-512 spell alike. The including header names its
// registers, and defines LBENHANCED_X86_OP(name), the intrinsic of its width.
#pragma once

#include "base/scalar.hpp"

namespace lbenhanced::LBENHANCED_ISA {

#if defined(__GNUC__) && !defined(__clang__)
// The intrinsics' register has 64-bit lanes. If a loop keeps 16-bit ones in it, GCC copies them to
// another register on every turn, or to the stack.
struct ShortRegister {
    using Vector [[gnu::vector_size(sizeof(IntegerRegister))]] = Short;
    Vector lanes;

    ShortRegister() = default;
    LBENHANCED_INLINE ShortRegister(IntegerRegister bits) : lanes(Vector(bits)) {}
    LBENHANCED_INLINE operator IntegerRegister() const { return IntegerRegister(lanes); }
};
#else
using ShortRegister = IntegerRegister;
#endif

}  // namespace lbenhanced::LBENHANCED_ISA

#include "isa/vector.hpp"

namespace lbenhanced::LBENHANCED_ISA {

LBENHANCED_INLINE Floats Floats::all(float value) { return {LBENHANCED_X86_OP(set1_ps)(value)}; }
LBENHANCED_INLINE Doubles Doubles::all(double value) { return {LBENHANCED_X86_OP(set1_pd)(value)}; }
LBENHANCED_INLINE Shorts Shorts::all(Short value) { return {LBENHANCED_X86_OP(set1_epi16)(value)}; }
LBENHANCED_INLINE Shorts Shorts::pairs(const Short* two) {
    return {LBENHANCED_X86_OP(set1_epi32)(read_as<std::int32_t>(two))};
}

#define LBENHANCED_BINARY(Lanes, name, intrinsic)              \
    LBENHANCED_INLINE Lanes name(Lanes a, Lanes b) {           \
        return {LBENHANCED_X86_OP(intrinsic)(a.bits, b.bits)}; \
    }
LBENHANCED_BINARY(Floats, operator+, add_ps)
LBENHANCED_BINARY(Floats, operator-, sub_ps)
LBENHANCED_BINARY(Floats, operator*, mul_ps)
LBENHANCED_BINARY(Floats, min, min_ps)
LBENHANCED_BINARY(Floats, max, max_ps)
LBENHANCED_BINARY(Doubles, operator+, add_pd)
LBENHANCED_BINARY(Doubles, operator-, sub_pd)
LBENHANCED_BINARY(Doubles, operator*, mul_pd)
LBENHANCED_BINARY(Doubles, min, min_pd)
LBENHANCED_BINARY(Doubles, max, max_pd)
LBENHANCED_BINARY(Shorts, operator+, adds_epi16)
LBENHANCED_BINARY(Shorts, operator-, sub_epi16)
LBENHANCED_BINARY(Shorts, operator*, mullo_epi16)
LBENHANCED_BINARY(Shorts, min, min_epi16)
LBENHANCED_BINARY(Shorts, max, max_epi16)
LBENHANCED_BINARY(Shorts, span, subs_epi16)
LBENHANCED_BINARY(Shorts, high_product, mulhi_epi16)
LBENHANCED_BINARY(Floats, zip_low, unpacklo_ps)
LBENHANCED_BINARY(Floats, zip_high, unpackhi_ps)
LBENHANCED_BINARY(Doubles, zip_low, unpacklo_pd)
LBENHANCED_BINARY(Doubles, zip_high, unpackhi_pd)
LBENHANCED_BINARY(Shorts, zip_low, unpacklo_epi16)
LBENHANCED_BINARY(Shorts, zip_high, unpackhi_epi16)
#undef LBENHANCED_BINARY

// In each 16 bytes, four lanes of `a` and then four of `b`. Too large a value would turn negative.
LBENHANCED_INLINE IntegerRegister round_in_parts(Floats a, Floats b) {
    const Floats most = Floats::all(kShortMax);
    return LBENHANCED_X86_OP(packs_epi32)(LBENHANCED_X86_OP(cvtps_epi32)(min(a, most).bits),
                                          LBENHANCED_X86_OP(cvtps_epi32)(min(b, most).bits));
}

LBENHANCED_INLINE Shorts square(Shorts value) { return high_product(value, value); }
LBENHANCED_INLINE Floats sum_of_products(Shorts a, Shorts b) {
    return {LBENHANCED_X86_OP(cvtepi32_ps)(LBENHANCED_X86_OP(madd_epi16)(a.bits, b.bits))};
}

}  // namespace lbenhanced::LBENHANCED_ISA

// Lanes of 16-bit integers, twice as many as of floats, in which DTW gives a lower bound.
//
// Nothing here overstates a cost. A difference that overflows wraps to a smaller magnitude, a
// square is divided by 2^16 and rounded down, and a sum stops at the largest value, which stands
// for infinity. Each instruction set's header provides the three operations that are only declared
// here.
#pragma once

#include "vector.hpp"

#define LBENHANCED_HAS_SHORTS

namespace lbenhanced {
namespace {

typedef std::int16_t ShortVector __attribute__((vector_size(LBENHANCED_LANE_BYTES)));
typedef std::uint16_t WrappingVector __attribute__((vector_size(LBENHANCED_LANE_BYTES)));
typedef std::uint32_t WordVector __attribute__((vector_size(LBENHANCED_LANE_BYTES)));

LBENHANCED_INLINE ShortVector add_saturated(ShortVector a, ShortVector b);
LBENHANCED_INLINE ShortVector high_half_of_square(ShortVector value);
LBENHANCED_INLINE bool any_at_most(ShortVector a, ShortVector b);

constexpr int kShortMax = 32767;

struct Shorts {
    ShortVector lanes;
};

// A value in both halves of a word, which a load alone can spread. Twins order as their values do.
enum class Twin : std::int32_t {};

LBENHANCED_INLINE Twin twin(std::uint32_t value) {
    return static_cast<Twin>(static_cast<std::int32_t>((value & 0xFFFF) | value << 16));
}

template <>
struct ScalarOf<Shorts> {
    using type = Twin;
};

template <>
LBENHANCED_INLINE Shorts spread<Shorts, Twin>(Twin value) {
    return {(ShortVector)(static_cast<std::uint32_t>(value) + WordVector{})};
}
template <>
LBENHANCED_INLINE Shorts spread<Shorts, Size>(Size value) {
    return spread<Shorts>(twin(static_cast<std::uint32_t>(value)));
}
template <>
LBENHANCED_INLINE Shorts spread<Shorts, double>(double value) {
    return spread<Shorts>(static_cast<Size>(min<double>(value, kShortMax)));
}

// Lanes 2k and 2k + 1 are the low halves of word k of `even` and of `odd`.
LBENHANCED_INLINE Shorts interleave(WordVector even, WordVector odd) {
    return {(ShortVector)((even & 0xFFFF) | odd << 16)};
}

LBENHANCED_INLINE Shorts operator+(Shorts a, Shorts b) { return {add_saturated(a.lanes, b.lanes)}; }
LBENHANCED_INLINE Shorts& operator+=(Shorts& a, Shorts b) { return a = a + b; }
LBENHANCED_INLINE Shorts operator-(Shorts a, Shorts b) {
    return {(ShortVector)((WrappingVector)a.lanes - (WrappingVector)b.lanes)};
}
LBENHANCED_INLINE Shorts operator-(Twin a, Shorts b) { return spread<Shorts>(a) - b; }
LBENHANCED_INLINE Shorts operator*(Shorts a, Shorts b) {
    return {(ShortVector)((WrappingVector)a.lanes * (WrappingVector)b.lanes)};
}
LBENHANCED_INLINE Shorts if_less(Shorts a, Shorts b, Shorts then, Shorts otherwise) {
    return {a.lanes < b.lanes ? then.lanes : otherwise.lanes};
}
LBENHANCED_INLINE Shorts min(Shorts a, Shorts b) { return {min(a.lanes, b.lanes)}; }
LBENHANCED_INLINE Shorts max(Shorts a, Shorts b) { return {max(a.lanes, b.lanes)}; }
LBENHANCED_INLINE Shorts square(Shorts value) { return {high_half_of_square(value.lanes)}; }
LBENHANCED_INLINE Shorts add_square(Shorts sum, Shorts value) { return sum + square(value); }
// Tells only whether, and not in which lanes.
LBENHANCED_INLINE unsigned at_most(Shorts a, Shorts b) { return any_at_most(a.lanes, b.lanes); }

}  // namespace
}  // namespace lbenhanced

// The operations that kernels are written in, for a single number: a lane type of width one.
//
// Each instruction set's header adds `Floats`, `Doubles` and `Shorts`, and overloads these for
// them.
#pragma once

#include <cfloat>
#include <cmath>
#include <cstring>
#include <limits>
#include <type_traits>

#include "api.hpp"
#include "base/compiler.hpp"

namespace lbenhanced::LBENHANCED_ISA {

using Short = std::int16_t;

constexpr Short kShortMax = 32767;
constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNotComputed = std::numeric_limits<double>::quiet_NaN();

template <class Lanes>
struct ScalarOf {
    using type = Lanes;
};
template <class Lanes>
using Scalar = typename ScalarOf<Lanes>::type;

template <class Lanes>
constexpr int kWidth = sizeof(Lanes) / sizeof(Scalar<Lanes>);

// The values in 16 bytes.
template <class Lanes>
constexpr int kTileSteps = 16 / sizeof(Scalar<Lanes>);

template <class Lanes>
LBENHANCED_INLINE Scalar<Lanes>* each_lane(Lanes* lanes) {
    return reinterpret_cast<Scalar<Lanes>*>(lanes);
}
template <class Lanes>
LBENHANCED_INLINE const Scalar<Lanes>* each_lane(const Lanes* lanes) {
    return reinterpret_cast<const Scalar<Lanes>*>(lanes);
}

template <class To>
LBENHANCED_INLINE To read_as(const void* bytes) {
    To value;
    std::memcpy(&value, bytes, sizeof value);
    return value;
}

// A number in every lane. Lanes pass through, so a kernel can take either as an operand.
template <class Lanes, class Value>
LBENHANCED_INLINE Lanes spread(Value value) {
    if constexpr (std::is_same_v<Value, Lanes>) {
        return value;
    } else if constexpr (std::is_same_v<Scalar<Lanes>, Short> && std::is_floating_point_v<Value>) {
        return Lanes::all(value < kShortMax ? static_cast<Short>(value) : kShortMax);
    } else if constexpr (std::is_class_v<Lanes>) {
        return Lanes::all(static_cast<Scalar<Lanes>>(value));
    } else {
        return static_cast<Lanes>(value);
    }
}

// Selects the overloads below for lane types alone.
template <class Lanes>
using IfLanes = std::enable_if_t<!std::is_same_v<Lanes, Scalar<Lanes>>, Lanes>;

template <class Lanes>
LBENHANCED_INLINE IfLanes<Lanes>& operator+=(Lanes& sum, const Lanes& term) {
    return sum = sum + term;
}
template <class Lanes>
LBENHANCED_INLINE IfLanes<Lanes> operator-(Scalar<Lanes> value, const Lanes& lanes) {
    return spread<Lanes>(value) - lanes;
}

template <class Lanes>
LBENHANCED_INLINE Lanes min(Lanes a, Lanes b) {
    return a < b ? a : b;
}
template <class Lanes>
LBENHANCED_INLINE Lanes max(Lanes a, Lanes b) {
    return a > b ? a : b;
}
template <class Lanes>
LBENHANCED_INLINE Lanes if_less(Lanes a, Lanes b, Lanes then, Lanes otherwise) {
    return a < b ? then : otherwise;
}

// `min` for operands that are not negative. Their bits order as integers, which more ports compare.
template <class Lanes>
LBENHANCED_INLINE Lanes min_cost(Lanes a, Lanes b) {
    return min(a, b);
}

template <class Lanes>
LBENHANCED_INLINE Lanes square(Lanes value) {
    return value * value;
}

template <class Lanes>
LBENHANCED_INLINE Lanes magnitude(Lanes value) {
    if constexpr (std::is_floating_point_v<Lanes>) {
        return std::fabs(value);
    } else {
        return max(value, Lanes{} - value);
    }
}

// Only float32 overloads may fuse this: float64 must round alike on every CPU.
template <class Lanes>
LBENHANCED_INLINE Lanes add_product(Lanes sum, Lanes a, Lanes b) {
    return sum + a * b;
}

template <class Lanes>
LBENHANCED_INLINE Lanes add_square(Lanes sum, Lanes value) {
    if constexpr (std::is_same_v<Scalar<Lanes>, Short>) {
        return sum + square(value);
    } else {
        return add_product(sum, value, value);
    }
}

// Bit k is set where a <= b in lane k.
template <class Lanes>
LBENHANCED_INLINE unsigned at_most(Lanes a, Lanes b) {
    unsigned bits = 0;
    for (int lane = 0; lane < kWidth<Lanes>; ++lane) {
        bits |= unsigned{each_lane(&a)[lane] <= each_lane(&b)[lane]} << lane;
    }
    return bits;
}

// Of the first four lanes: bit 2k is set where a <= limit in lane k, and bit 2k + 1 where b is.
template <class Lanes>
LBENHANCED_INLINE unsigned both_at_most(Lanes a, Lanes b, Lanes limit) {
    static constexpr std::uint8_t kSpaced[] = {0,  1,  4,  5,  16, 17, 20, 21,
                                               64, 65, 68, 69, 80, 81, 84, 85};
    return kSpaced[at_most(a, limit) & 15] + 2 * kSpaced[at_most(b, limit) & 15];
}

constexpr Size divide_up(Size total, Size each) { return (total + each - 1) / each; }

template <class Lanes>
LBENHANCED_INLINE Lanes clamp(Lanes value, Lanes lower, Lanes upper) {
    return min(max(value, lower), upper);
}

}  // namespace lbenhanced::LBENHANCED_ISA

// The lane types of one instruction set, whose header first names its registers.
//
// Each type wraps a register, since MSVC has no operators on those. That header then gives them
// the operations of base/scalar.hpp, and those of transpose.hpp.
//
// Shorts have twice the lanes of Floats, and never overstate a cost. Their - and * wrap, to a
// smaller magnitude. Their + stops at kShortMax, which stands for infinity. `at_most` tells only
// whether, and not in which lanes. `magnitude` does not take -2^15. They also have:
//
//   high_product(a, b)     a * b / 2^16, rounded down. `square` is this too.
//   span(a, b)             a - b, which stops at kShortMax.
//   sum_of_products(a, b)  Floats, whose lane k is the sum of the products in lanes 2k and 2k + 1.
//   round_both(a, b)       The lanes of two Floats, to the nearest. They stop at the ends of the
//   range. Shorts::pairs(two)     two[0] in the even lanes, and two[1] in the odd.
#pragma once

#include "base/scalar.hpp"

namespace lbenhanced::LBENHANCED_ISA {

struct Floats {
    FloatRegister bits;
    static LBENHANCED_INLINE Floats all(float value);
};

struct Doubles {
    DoubleRegister bits;
    static LBENHANCED_INLINE Doubles all(double value);
};

struct Shorts {
    ShortRegister bits;
    static LBENHANCED_INLINE Shorts all(Short value);
    static LBENHANCED_INLINE Shorts pairs(const Short* two);
};

template <>
struct ScalarOf<Floats> {
    using type = float;
};
template <>
struct ScalarOf<Doubles> {
    using type = double;
};
template <>
struct ScalarOf<Shorts> {
    using type = Short;
};

// Only for their types: the register as the intrinsics take it.
FloatRegister register_of(Floats);
DoubleRegister register_of(Doubles);
IntegerRegister register_of(Shorts);

// Consecutive values, at any address. Copying into the register itself makes it one load.
template <class Lanes>
LBENHANCED_INLINE Lanes load_lanes(const Scalar<Lanes>* values) {
    decltype(register_of(Lanes{})) bits;
    std::memcpy(&bits, values, sizeof bits);
    return {bits};
}
template <class Lanes>
LBENHANCED_INLINE void store_lanes(Lanes lanes, Scalar<Lanes>* out) {
    const decltype(register_of(lanes)) bits = lanes.bits;
    std::memcpy(out, &bits, sizeof bits);
}

}  // namespace lbenhanced::LBENHANCED_ISA

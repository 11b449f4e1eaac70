// What a difference costs: its square or its magnitude.
#pragma once

#include "base/scalar.hpp"

namespace lbenhanced::LBENHANCED_ISA {

struct Squared {
    static constexpr bool kIsAbsolute = false;

    template <class Lanes>
    static LBENHANCED_INLINE Lanes of(Lanes difference) {
        return square(difference);
    }
    template <class Lanes>
    static LBENHANCED_INLINE Lanes add(Lanes sum, Lanes difference) {
        return add_square(sum, difference);
    }
};

struct Absolute {
    static constexpr bool kIsAbsolute = true;

    template <class Lanes>
    static LBENHANCED_INLINE Lanes of(Lanes difference) {
        return magnitude(difference);
    }
    template <class Lanes>
    static LBENHANCED_INLINE Lanes add(Lanes sum, Lanes difference) {
        return sum + magnitude(difference);
    }
};

// The sum of the costs of difference_in(channel), in order.
template <class Cost, class DifferenceIn>
LBENHANCED_INLINE auto cost_over(Size channels, DifferenceIn difference_in) {
    auto cost = Cost::of(difference_in(0));
    for (Size k = 1; k < channels; ++k) cost = Cost::add(cost, difference_in(k));
    return cost;
}

// Converts between totals and distances. Under absolute costs they are the same.
struct Norm {
    bool is_absolute = false;

    double root(double cost) const { return is_absolute ? cost : std::sqrt(cost); }
    double power(double distance) const { return is_absolute ? distance : square(distance); }
    // A cost, once its differences are multiplied by `factor`.
    double rescale(double cost, double factor) const {
        return is_absolute ? cost * factor : cost * factor * factor;
    }
};

}  // namespace lbenhanced::LBENHANCED_ISA

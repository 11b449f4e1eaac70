// What a difference costs: its square or its magnitude.
#pragma once

#include "../lanes/scalar.hpp"

namespace lbenhanced {
namespace {

struct Squared {
    template <class Lanes>
    static LBENHANCED_INLINE Lanes of(Lanes gap) {
        return square(gap);
    }
    template <class Lanes>
    static LBENHANCED_INLINE Lanes add(Lanes sum, Lanes gap) {
        return add_square(sum, gap);
    }
};

struct Absolute {
    template <class Lanes>
    static LBENHANCED_INLINE Lanes of(Lanes gap) {
        return magnitude(gap);
    }
    template <class Lanes>
    static LBENHANCED_INLINE Lanes add(Lanes sum, Lanes gap) {
        return sum + magnitude(gap);
    }
};

// Converts between costs and distances. Under absolute costs they are the same.
struct Norm {
    bool is_absolute = false;

    double root(double cost) const { return is_absolute ? cost : std::sqrt(cost); }
    double power(double distance) const { return is_absolute ? distance : square(distance); }
    // A cost, once its differences are multiplied by `factor`.
    double rescale(double cost, double factor) const {
        return is_absolute ? cost * factor : cost * factor * factor;
    }
};

}  // namespace
}  // namespace lbenhanced

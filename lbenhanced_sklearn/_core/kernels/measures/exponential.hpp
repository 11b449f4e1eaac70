// The exponential function, with the same bits on every platform.
//
// C libraries round `exp` in different ways. This one works in pairs of doubles, to some 90 bits,
// and so rounds correctly for all but about one argument in 2^37.
#pragma once

#include "base/scalar.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// The unrounded sum of two doubles, of which the first is the nearest to it (Dekker, 1971).
struct Wide {
    double high, low;

    static Wide sum(double a, double b) {
        const double high = a + b, part = high - a;
        return {high, (a - (high - part)) + (b - part)};
    }

    static Wide product(double a, double b) {
        const auto split = [](double value) {
            const double spaced = value * (0x1p27 + 1), high = spaced - (spaced - value);
            return Wide{high, value - high};
        };
        const Wide x = split(a), y = split(b);
        const double high = a * b;
        return {high, ((x.high * y.high - high) + x.high * y.low + x.low * y.high) + x.low * y.low};
    }

    Wide plus(double term) const {
        const Wide leading = sum(high, term);
        return sum(leading.high, leading.low + low);
    }

    Wide times(Wide factor) const {
        const Wide leading = product(high, factor.high);
        return sum(leading.high, leading.low + (high * factor.low + low * factor.high));
    }
};

inline double exponential(double x) {
    constexpr Wide kLogOfTwo = {0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56};
    constexpr Wide kOverTenFactorial = {0x1.27e4fb7789f5cp-22, 0x1.cbbc05b4fa99ap-76};
    constexpr int kHalvings = 5;
    const int twos = static_cast<int>(x / kLogOfTwo.high + (x < 0 ? -0.5 : 0.5));
    const Wide rest = kLogOfTwo.times({-1.0 * twos, 0}).plus(x).times({1.0 / (1 << kHalvings), 0});
    // Ten factorial times Taylor's series, whose coefficients are then integers.
    Wide power = {1, 0};
    double coefficient = 1;
    for (int k = 10; k > 0; --k) power = power.times(rest).plus(coefficient *= k);
    power = power.times(kOverTenFactorial);
    for (int k = 0; k < kHalvings; ++k) power = power.times(power);
    return std::ldexp(power.high, twos);
}

}  // namespace lbenhanced::LBENHANCED_ISA

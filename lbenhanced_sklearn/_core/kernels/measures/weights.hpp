// WDTW's weights, with the same bits on every platform.
//
// C libraries round `exp` in different ways. This one works in pairs of doubles, to some 90 bits,
// and so rounds correctly for all but about one argument in 2^37.
#pragma once

#include "../buffer.hpp"

namespace lbenhanced {
namespace {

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
        const Wide own = sum(high, term);
        return sum(own.high, own.low + low);
    }

    Wide times(Wide factor) const {
        const Wide own = product(high, factor.high);
        return sum(own.high, own.low + (high * factor.low + low * factor.high));
    }
};

double exponential(double x) {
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

// The weight of a cell that is `offset` off the diagonal, where the longer series has `length`.
double weight_of(double steepness, Size offset, Size length) {
    const double x = -steepness * (offset - 0.5 * length);
    return x < -40 ? 1 : 1 / (1 + exponential(min(x, 709.0)));
}

// Remembers them, since tables of all lengths share their weights.
class Weights {
public:
    double at(double steepness, Size offset, Size length) {
        if (steepness != steepness_) known_.clear();
        steepness_ = steepness;
        const Size halves = 2 * offset - length, slot = halves < 0 ? -2 * halves - 1 : 2 * halves;
        while (known_.size() <= slot) known_.push(0);
        if (known_[slot] == 0) known_[slot] = weight_of(steepness, offset, length);
        return known_[slot];
    }

private:
    double steepness_ = 0;
    Buffer<double> known_;
};

// A table holds min(weight / unit, most), so that float32 has the range for it.
struct Weighting {
    double unit = 1, most = 1;
};

}  // namespace
}  // namespace lbenhanced

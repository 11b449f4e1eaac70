// Lanes as plain arrays, for CPUs that have no header of their own. vector.hpp has the contract.
#pragma once

#include "base/scalar.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class T>
struct Array {
    static constexpr int kCount = 16 / sizeof(T);
    T lanes[kCount];

    // A Short wraps.
    template <class Function>
    static Array of(Function value_in) {
        Array result;
        for (int k = 0; k < kCount; ++k) result.lanes[k] = static_cast<T>(value_in(k));
        return result;
    }
    static Array all(T value) {
        return of([=](int) { return value; });
    }
    static Array pairs(const T* two) {
        return of([=](int k) { return two[k % 2]; });
    }
    template <class Wide>
    static Wide saturate(Wide value) {
        if constexpr (std::is_same_v<T, Short>) value = clamp<Wide>(value, ~kShortMax, kShortMax);
        return value;
    }

    friend Array operator+(Array a, Array b) {
        return of([&](int k) { return saturate(a.lanes[k] + b.lanes[k]); });
    }
    friend Array operator-(Array a, Array b) {
        return of([&](int k) { return a.lanes[k] - b.lanes[k]; });
    }
    friend Array operator*(Array a, Array b) {
        return of([&](int k) { return a.lanes[k] * b.lanes[k]; });
    }
    friend Array span(Array a, Array b) {
        return of([&](int k) { return saturate(a.lanes[k] - b.lanes[k]); });
    }
    friend Array if_less(Array a, Array b, Array then, Array otherwise) {
        return of([&](int k) { return (a.lanes[k] < b.lanes[k] ? then : otherwise).lanes[k]; });
    }
    friend Array min(Array a, Array b) { return if_less(a, b, a, b); }
    friend Array max(Array a, Array b) { return if_less(b, a, a, b); }
    friend Array zip_low(Array a, Array b) {
        return of([&](int k) { return (k % 2 ? b : a).lanes[k / 2]; });
    }
    friend Array zip_high(Array a, Array b) {
        return of([&](int k) { return (k % 2 ? b : a).lanes[(kCount + k) / 2]; });
    }
};

template <class T>
struct ScalarOf<Array<T>> {
    using type = T;
};

using Floats = Array<float>;
using Doubles = Array<double>;
using Shorts = Array<Short>;

inline Shorts high_product(Shorts a, Shorts b) {
    return Shorts::of([&](int k) { return a.lanes[k] * b.lanes[k] >> 16; });
}
inline Shorts square(Shorts value) { return high_product(value, value); }
inline Shorts round_both(Floats a, Floats b) {
    return Shorts::of([&](int k) {
        const float value = (k < Floats::kCount ? a : b).lanes[k % Floats::kCount];
        return std::lrint(clamp<float>(value, ~kShortMax, kShortMax));
    });
}
inline Floats sum_of_products(Shorts a, Shorts b) {
    return Floats::of([&](int k) {
        return a.lanes[2 * k] * b.lanes[2 * k] + a.lanes[2 * k + 1] * b.lanes[2 * k + 1];
    });
}

template <class Lanes>
Lanes load_lanes(const Scalar<Lanes>* values) {
    return read_as<Lanes>(values);
}
template <class Lanes>
void store_lanes(Lanes lanes, Scalar<Lanes>* out) {
    std::memcpy(out, &lanes, sizeof lanes);
}

template <class Lanes>
Lanes load_parts(const Scalar<Lanes>* const* rows, Size at) {
    return read_as<Lanes>(rows[0] + at);
}

}  // namespace lbenhanced::LBENHANCED_ISA

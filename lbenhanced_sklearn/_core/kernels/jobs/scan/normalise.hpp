// z-normalisation in float64: SeriesScaler's formula, added up in one fixed order.
#pragma once

#include "isa/lanes.hpp"
#include "series/batch.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Position t goes to part t % kParts, whatever the width of the lanes. Returns all parts combined.
template <class Term, class Combine>
LBENHANCED_INLINE double reduce(Size length, double neutral, Term term, Combine combine) {
    constexpr int kParts = 16, kVectors = kParts / kWidth<Doubles>;
    Doubles vectors[kVectors];
    for (Doubles& vector : vectors) vector = spread<Doubles>(neutral);
    Size t = 0;
    for (; t + kParts <= length; t += kParts) {
        LBENHANCED_UNROLL
        for (int k = 0; k < kVectors; ++k)
            vectors[k] = combine(vectors[k], term(Doubles{}, t + k * kWidth<Doubles>));
    }
    double parts[kParts];
    std::memcpy(parts, vectors, sizeof parts);
    for (; t < length; ++t) parts[t % kParts] = combine(parts[t % kParts], term(0.0, t));
    for (int half = kParts / 2; half > 0; half /= 2) {
        for (int k = 0; k < half; ++k) parts[k] = combine(parts[k], parts[k + half]);
    }
    return parts[0];
}

// Returns whether the values vary. If they span at most four units in the last place, they do not,
// and become zeros.
inline bool normalise(const double* values, Size length, double* out) {
    const auto value = [=](auto like, Size t) LBENHANCED_INLINE_LAMBDA {
        if constexpr (std::is_same_v<decltype(like), double>) {
            return values[t];
        } else {
            return load_lanes<Doubles>(values + t);
        }
    };
    const double lowest =
        reduce(length, kInfinity, value, [](auto a, auto b) { return min(a, b); });
    const double highest =
        reduce(length, -kInfinity, value, [](auto a, auto b) { return max(a, b); });
    int exponent;
    std::frexp(max(-lowest, highest), &exponent);
    if (std::ldexp(highest - lowest, -exponent) <= 0x1p-51) {
        std::memset(out, 0, length * sizeof(double));
        return false;
    }
    // Without the level, a large offset costs the mean no precision. The power of two keeps squares
    // from vanishing.
    const double scale = std::ldexp(1.0, min(-exponent, 1000));
    const auto height = [=](auto like, Size t) LBENHANCED_INLINE_LAMBDA {
        using Lanes = decltype(like);
        return (value(like, t) - spread<Lanes>(lowest)) * spread<Lanes>(scale);
    };
    const auto plus = [](auto a, auto b) { return a + b; };
    const double mean = reduce(length, 0, height, plus) / length;
    const auto squared = [=](auto like, Size t) LBENHANCED_INLINE_LAMBDA {
        return square(height(like, t) - spread<decltype(like)>(mean));
    };
    const double factor = 1 / std::sqrt(reduce(length, 0, squared, plus) / length);
    for (Size t = 0; t < length; ++t) out[t] = (height(0.0, t) - mean) * factor;
    return true;
}

// The subsequence at a position in the recording, as float64 measures it.
inline Series copy_subsequence(Piece piece, Size channels, Interval steps, bool normalises,
                               double* out, Work& work) {
    const Size length = steps.stop - steps.first;
    for (Size channel = 0; channel < channels; ++channel) {
        const double* values = piece.values + channel * piece.length + steps.first - piece.origin;
        if (normalises) {
            normalise(values, length, out + channel * length);
        } else {
            std::memcpy(out + channel * length, values, length * sizeof(double));
        }
    }
    work.add(work_of::kQueryValue * channels * length);
    return {out, length};
}

inline void normalise_channels(SeriesSet series, double* out) {
    const Size length = series.lengths[0];
    for (Size at = 0; at < series.channels * length; at += length)
        normalise(series.values + series.offsets[0] + at, length, out + at);
}

}  // namespace lbenhanced::LBENHANCED_ISA

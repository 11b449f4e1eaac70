// Turns series that lie one after another into lanes.
//
// It works in 16-byte parts of a register, with three operations of the instruction set:
//
//   load_parts<Lanes>(rows, at)      Part p holds the values from rows[p * kTileSteps] + at on.
//   zip_low(a, b), zip_high(a, b)    In each part, the low or high halves of a and b, alternating.
#pragma once

#include "isa/lanes.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Writes out[t] = (rows[0][at + t], rows[1][at + t], ...) for t < kTileSteps.
template <class Lanes>
LBENHANCED_INLINE void transpose_tile(const Scalar<Lanes>* const* rows, Size at, Lanes* out) {
    constexpr int kSteps = kTileSteps<Lanes>;
    Lanes tile[kSteps], zipped[kSteps];
    LBENHANCED_UNROLL
    for (int k = 0; k < kSteps; ++k) tile[k] = load_parts<Lanes>(rows + k, at);
    LBENHANCED_UNROLL
    for (int round = 0; round < (kSteps == 8 ? 3 : kSteps / 2); ++round) {
        LBENHANCED_UNROLL
        for (int k = 0; k < kSteps / 2; ++k) {
            zipped[2 * k] = zip_low(tile[k], tile[k + kSteps / 2]);
            zipped[2 * k + 1] = zip_high(tile[k], tile[k + kSteps / 2]);
        }
        LBENHANCED_UNROLL
        for (int k = 0; k < kSteps; ++k) tile[k] = zipped[k];
    }
    LBENHANCED_UNROLL
    for (int k = 0; k < kSteps; ++k) out[k] = tile[k];
}

// The same for t < longest. A row that ends sooner repeats its last value.
template <class Lanes>
void transpose(const Scalar<Lanes>* const* rows, const Size* lengths, Size shortest, Size longest,
               Lanes* out) {
    constexpr int kSteps = kTileSteps<Lanes>;
    Size t = 0;
    for (; t + kSteps <= shortest; t += kSteps) transpose_tile(rows, t, out + t);
    if (t < longest && t > 0 && shortest == longest) {
        return transpose_tile(rows, longest - kSteps, out + longest - kSteps);
    }
    if (t == longest) return;
    // Each row's last kSteps values, and then as many copies of the very last.
    Scalar<Lanes> tails[kWidth<Lanes>][2 * kSteps];
    for (int lane = 0; lane < kWidth<Lanes>; ++lane) {
        const Scalar<Lanes>* const row = rows[lane];
        const Size first = lengths[lane] - kSteps;
        if (first >= 0) std::memcpy(tails[lane], row + first, kSteps * sizeof(*row));
        for (int k = 0; first < 0 && k < kSteps; ++k) tails[lane][k] = row[max<Size>(first + k, 0)];
        const Scalar<Lanes> last = row[lengths[lane] - 1];
        for (int k = 0; k < kSteps; ++k) tails[lane][kSteps + k] = last;
    }
    const Scalar<Lanes>* sources[kWidth<Lanes>];
    for (; t < longest; t += kSteps) {
        for (int lane = 0; lane < kWidth<Lanes>; ++lane) {
            const Size past = t + kSteps - lengths[lane];
            sources[lane] = past <= 0 ? rows[lane] + t : tails[lane] + min<Size>(past, kSteps);
        }
        Lanes tile[kSteps];
        transpose_tile(sources, 0, tile);
        for (Size k = 0; k < min<Size>(kSteps, longest - t); ++k) out[t + k] = tile[k];
    }
}

}  // namespace lbenhanced::LBENHANCED_ISA

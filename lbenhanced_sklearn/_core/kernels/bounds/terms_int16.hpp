// The terms of the lower bounds in 16 bits, and their costs. A cost adds up each pair of lanes.
#pragma once

#include "isa/lanes.hpp"
#include "series/envelope.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// How far each value lies outside its range.
LBENHANCED_INLINE Shorts short_excess(Shorts values, const Range<Shorts>& ranges) {
    return span(max(values, ranges.lower), min(values, ranges.upper));
}

// How far apart two ranges lie.
LBENHANCED_INLINE Shorts short_gap(const Range<Shorts>& a, const Range<Shorts>& b) {
    return max(span(max(a.lower, b.lower), min(a.upper, b.upper)), Shorts{});
}

// capped(x, cap) is the cost of x, and capped_less(x, y, cap) is that less the cost of y <= x.
// Under absolute costs a step may delete a value instead, so each is at most the cap.
struct SquaredPairs {
    static LBENHANCED_INLINE Floats of(Shorts x) { return sum_of_products(x, x); }
    static LBENHANCED_INLINE Floats add(Floats sum, Shorts x) { return sum + of(x); }
    static LBENHANCED_INLINE Floats capped(Shorts x, const Shorts*) { return of(x); }
    static LBENHANCED_INLINE Floats capped_less(Shorts x, Shorts y, const Shorts*) {
        return sum_of_products(x - y, x + y);
    }
};

struct AbsolutePairs {
    static LBENHANCED_INLINE Floats capped(Shorts x, const Shorts* cap) {
        return sum_of_products(min(x, *cap), Shorts::all(1));
    }
    static LBENHANCED_INLINE Floats capped_less(Shorts x, Shorts y, const Shorts* cap) {
        return capped(x - y, cap);
    }
};

// The candidates whose sums run together, with consecutive rows in the lanes.
constexpr int kBridges = kTileSteps<Floats>;

// Adds all the lanes of vectors[k] to sums[k].
LBENHANCED_INLINE void add_lanes(const Floats* vectors, float* sums) {
    const auto halve = [](Floats a, Floats b)
                           LBENHANCED_INLINE_LAMBDA { return zip_low(a, b) + zip_high(a, b); };
    const Floats totals = halve(halve(vectors[0], vectors[2]), halve(vectors[1], vectors[3]));
    float parts[kLanes], four[kBridges];
    std::memcpy(parts, &totals, sizeof parts);
    std::memcpy(four, sums, sizeof four);
    for (int lane = 0; lane < kLanes; ++lane) four[lane % kBridges] += parts[lane];
    std::memcpy(sums, four, sizeof four);
}

}  // namespace lbenhanced::LBENHANCED_ISA

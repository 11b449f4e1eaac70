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

// Puts lane k of `left` and of `right` in lanes 2k and 2k + 1, of `low` and then of `high`.
LBENHANCED_INLINE void interleave(Shorts left, Shorts right, Shorts& low, Shorts& high) {
    // Zipping works within 16-byte parts, which then alternate between the two results.
    const Shorts zipped[] = {zip_low(left, right), zip_high(left, right)};
    constexpr int kParts = sizeof(Shorts) / 16, kPart = kTileSteps<Shorts>;
    LBENHANCED_UNROLL
    for (int part = 0; part < 2 * kParts; ++part) {
        std::memcpy(each_lane(part < kParts ? &low : &high) + part % kParts * kPart,
                    each_lane(zipped + part % 2) + part / 2 * kPart, 16);
    }
}

// capped(x, cap) is the cost of x, and capped_less(x, y, caps, t) is that less the cost of y <= x.
// Under absolute costs a step may delete a value instead, so each is at most the cap, or caps[t].
struct SquaredPairs {
    static LBENHANCED_INLINE Floats of(Shorts x) { return sum_of_products(x, x); }
    static LBENHANCED_INLINE Floats add(Floats sum, Shorts x) { return sum + of(x); }
    static LBENHANCED_INLINE Floats capped(Shorts x, Shorts) { return of(x); }
    static LBENHANCED_INLINE Floats capped_less(Shorts x, Shorts y, const Shorts*, Size) {
        return sum_of_products(x - y, x + y);
    }
};

struct AbsolutePairs {
    static LBENHANCED_INLINE Floats of(Shorts x) { return sum_of_products(x, Shorts::all(1)); }
    static LBENHANCED_INLINE Floats capped(Shorts x, Shorts cap) { return of(min(x, cap)); }
    static LBENHANCED_INLINE Floats capped_less(Shorts x, Shorts y, const Shorts* caps, Size t) {
        return capped(x - y, caps[t]);
    }
};

// The candidates whose sums run together, with consecutive rows in the lanes.
constexpr int kBridges = kTileSteps<Floats>;

// Calls add_steps(steps, count) for a few steps at a time, which adds them to the first `count`
// sums. After each, those that have passed the limit leave. Returns how many candidates are left.
template <class AnyCandidate, class AddSteps>
LBENHANCED_INLINE Size keep_while_adding(float limit, AnyCandidate* candidates, float* sums,
                                         Size count, Size n_steps, AddSteps add_steps) {
    constexpr Size kStepsPerTest = 192 / kShortLanes;
    for (Size t = 0, next; t < n_steps && count > 0; t = next) {
        next = n_steps - t < 3 * kStepsPerTest / 2 ? n_steps : t + kStepsPerTest;
        add_steps(Interval{t, next}, count);
        Size kept = 0;
        for (Size k = 0; k < count; ++k) {
            const float sum = sums[kept] = sums[k];
            candidates[kept] = candidates[k];
            kept += sum <= limit;
        }
        count = kept;
    }
    return count;
}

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

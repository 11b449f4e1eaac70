// LB_Keogh in 16 bits against the query's envelopes, at a rising series of radii.
//
// In a wide window the first bound tells little, yet a measure that charges for warping seldom uses
// that width. A path that needs the radius r pays 2r penalties. So a candidate is ruled out if, at
// every radius, its bound and the penalties for needing that radius are together above the cutoff.
// At radius 0 the bound is the Euclidean distance, which in such a window also gives good seeds.
#pragma once

#include "jobs/search/query.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// A level is one of the radii. A slot is a place among a query's survivors.
class BoundByRadius {
public:
    BoundByRadius(const Index& index, Counter counter, Work& work)
        : index_(index), counter_(counter), work_(work), envelopes_(work) {}

    // Whether the window is so wide that radius 0 tells a near candidate better than any bound.
    static bool is_wide(const Index& index, Size n_rows) {
        return serves(index, n_rows) && index.metric.radius >= n_rows / kWideFrom;
    }

    // Whether it is worth measuring every candidate at radius 0, to find seeds.
    static bool gives_seeds(const Index& index, Size n_rows) {
        return is_wide(index, n_rows) && (index.scaler.traits.allows(kDearWarping) ||
                                          index.n_positions <= kFewSeries * n_rows);
    }

    // The sum for each survivor.
    const float* at_radius_0(const Query& query) {
        build(query, 0);
        const Size count = query.survivors.size();
        const float* sums = make_room(count);
        for (Size slot = 0; slot < count; ++slot) slots_[slot] = slot;
        measure(query, 0, count);
        return sums;
    }

    // Gives an infinite bound to the survivors that it rules out. They count under the first bound.
    void prune(Query& query) {
        const Scaler& scaler = index_.scaler;
        if (!scaler.traits.allows(kBoundByRadius) || index_.bounds.size() == 0 ||
            !serves(index_, query.length))
            return;
        const double cutoff = query.cutoff(), penalty = Traits::of(scaler.metric).penalty;
        if (cutoff >= 2 * penalty * (query.length / kWideFrom)) return;
        int level = build(query, min(index_.metric.radius, Size(cutoff / (2 * penalty))));

        const SweepMargin margin(scaler, query.scaled.shorts.size());
        // A higher level's sum bounds a lower one's. Infinity marks those that need no more levels.
        const Size count = query.survivors.size();
        const Floats settled = spread<Floats>(kInfinity);
        float* sums = make_room(count);
        for (Size slot = 0; slot < count; ++slot)
            sums[slot] = query.survivors[slot].bound <= cutoff ? 0 : float(kInfinity);
        for (; level >= 0; --level) {
            const double penalties = level > 0 ? 2 * penalty * (radii_[level - 1] + 1) : 0;
            const float left = static_cast<float>(max(cutoff - penalties, 0.0));
            const Floats limit = spread<Floats>(margin.limits(left).enhanced);
            measure(query, level, list_within(limit));
            for (Floats& some : sums_) some = if_less(limit, some, some, settled);
        }
        for (Size slot = 0; counter_.is_on() && slot < count; ++slot) {
            if (sums[slot] < kInfinity)
                counter_.prune(0, query.selection(), query.survivors[slot].position);
        }
        for (Size slot = 0; slot < count; ++slot) {
            float& bound = query.survivors[slot].bound;
            bound = max(bound, sums[slot] < kInfinity ? float(kInfinity) : 0);
        }
    }

private:
    // A radius is wide from the length over this.
    static constexpr Size kWideFrom = 4;
    // Under any measure, seeds are worth a pass over so many series for each step of their length.
    static constexpr Size kFewSeries = 2;

    static bool serves(const Index& index, Size n_rows) {
        return index.equal_lengths && n_rows == index.longest && n_rows >= kShortLanes;
    }

    // Builds the envelopes of levels, each twice as wide as the last, and returns the first to
    // reach a radius.
    int build(const Query& query, Size radius) {
        const Size size = query.scaled.shorts.size();
        stride_ = divide_up(size, kShortLanes) * kShortLanes;
        radii_.clear();
        for (Size next = 0;; next = min(max<Size>(1, 2 * next), radius)) {
            radii_.push(next);
            if (next >= radius) break;
        }
        Short* lower = sides_.resize(2 * stride_ * radii_.size());
        for (Size level = 0; level < radii_.size(); ++level, lower += 2 * stride_) {
            Short* upper = lower + stride_;
            if (level == 0) {
                std::memcpy(lower, query.scaled.shorts.begin(), size * sizeof(Short));
                std::memcpy(upper, lower, size * sizeof(Short));
            }
            if (level > 0) {
                envelopes_.widen({lower - 2 * stride_, upper - 2 * stride_}, index_.train.channels,
                                 query.length, radii_[level] - radii_[level - 1], {lower, upper});
            }
            // Whatever follows a candidate in the index lies inside this padding.
            for (Size t = size; t < stride_; ++t) lower[t] = -(upper[t] = kShortMax);
        }
        return static_cast<int>(radii_.size() - 1);
    }

    float* make_room(Size count) {
        slots_.resize(count + kBridges);
        sums_.resize(count / kLanes + 1)[count / kLanes] = spread<Floats>(kInfinity);
        return each_lane(sums_.begin());
    }

    // Lists the slots whose sums are within a limit, and returns how many.
    Size list_within(const Floats& limit) {
        Size* out = slots_.begin();
        const Floats* sums = sums_.begin();
        for (Size first = 0, stop = sums_.size(); first < stop; first += 32 / kLanes) {
            unsigned bits = 0;
            for (Size k = first; k < min<Size>(first + 32 / kLanes, stop); ++k)
                bits |= at_most(sums[k], limit) << (k - first) * kLanes;
            for (; bits; bits &= bits - 1) *out++ = first * kLanes + first_lane(bits);
        }
        return out - slots_.begin();
    }

    // Sets the sums of the first `count` slots listed.
    LBENHANCED_NO_INLINE void measure(const Query& query, int level, Size count) {
        Size* slots = slots_.begin();
        const Size stride = stride_;
        const Short *lower = &sides_[2 * stride * level], *upper = lower + stride;
        const Candidate* survivors = query.survivors.begin();
        float* sums = each_lane(sums_.begin());
        for (int k = 0; count > 0 && k < kBridges; ++k) slots[count + k] = slots[0];
        for (Size at = 0; at < count; at += kBridges) {
            const Short* values[kBridges];
            for (int k = 0; k < kBridges; ++k)
                values[k] = index_.shorts_at(survivors[slots[at + k]].position);
            Floats parts[kBridges] = {};
            for (Size t = 0; t < stride; t += kShortLanes) {
                const Range<Shorts> range = {load_lanes<Shorts>(lower + t),
                                             load_lanes<Shorts>(upper + t)};
                LBENHANCED_UNROLL
                for (int k = 0; k < kBridges; ++k)
                    parts[k] +=
                        SquaredPairs::of(short_excess(load_lanes<Shorts>(values[k] + t), range));
            }
            float four[kBridges] = {};
            add_lanes(parts, four);
            for (int k = 0; k < kBridges; ++k) sums[slots[at + k]] = four[k];
        }
        work_.add(work_of::kExcess * count * (stride / kShortLanes + 1));
    }

    const Index& index_;
    const Counter counter_;
    Work& work_;
    EnvelopeInt16 envelopes_;
    Size stride_ = 0;
    Buffer<Size> radii_, slots_;
    Buffer<Short> sides_;  // Each level's lower side, and then its upper one.
    Buffer<Floats> sums_;  // One for each survivor.
};

}  // namespace lbenhanced::LBENHANCED_ISA

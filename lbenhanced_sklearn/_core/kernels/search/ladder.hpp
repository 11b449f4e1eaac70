// The ladder: LB_Keogh in 16 bits against the query's envelopes, at a rising series of radii.
//
// In a wide band the first bound tells little, yet a measure that charges for warping seldom uses
// that width. The lowest rung is the Euclidean distance, which then guesses the neighbours well.
// And a path that needs the radius r pays 2r tolls. If those come on top of its cells' costs, a
// candidate is ruled out once every rung, with the tolls of reaching it, is above the cutoff.
#pragma once

#include "inquiry.hpp"

namespace lbenhanced {
namespace {

class Ladder {
public:
    Ladder(const Index& index, Work& work) : index_(index), work_(work) {}

    // Whether seeds should come from the lowest rung, and not from the first bound.
    static bool guesses(const Index& index, Size n_rows) {
        return (index.traits.has_toll || index.traits.is_weighted) && takes(index, n_rows) &&
               index.settings.metric.window >= n_rows / kWideFrom;
    }

    // The lowest rung's sum for each survivor.
    const float* guess(const Inquiry& own) {
        build(own, 0);
        const Size count = own.survivors.size();
        const float* sums = make_room(count);
        for (Size slot = 0; slot < count; ++slot) slots_[slot] = slot;
        measure(own, 0, count);
        return sums;
    }

    // Gives an infinite bound to the survivors that it rules out.
    void rule_out(Inquiry& own) {
        const Traits& traits = index_.traits;
        if (!traits.has_toll || traits.skips || traits.norm.is_absolute ||
            index_.settings.n_bounds == 0 || !takes(index_, own.length)) {
            return;
        }
        const double cutoff = own.shortlist.cutoff(), toll = Traits::of(index_.scaled.metric).toll;
        if (cutoff >= 2 * toll * (own.length / kWideFrom)) return;
        int rung = build(own, min(index_.settings.metric.window, Size(cutoff / (2 * toll))));

        const SweepMargin margin(index_.short_gain, own.shorts.size(), 1, 0);
        // A higher rung's sum bounds a lower one's. Infinity marks those that need no more rungs.
        const Size count = own.survivors.size();
        const Floats settled = spread<Floats>(kInfinity);
        float* sums = make_room(count);
        for (Size slot = 0; slot < count; ++slot)
            sums[slot] = own.survivors[slot].bound <= cutoff ? 0 : float(kInfinity);
        for (; rung >= 0; --rung) {
            const double tolls = rung > 0 ? 2 * toll * (radii_[rung - 1] + 1) : 0;
            const float left = static_cast<float>(max(cutoff - tolls, 0.0));
            const Floats limit = spread<Floats>(margin.limits(left).whole);
            measure(own, rung, list_within(limit));
            for (Floats& some : sums_) some = if_less(limit, some, some, settled);
        }
        for (Size slot = 0; slot < count; ++slot) {
            float& bound = own.survivors[slot].bound;
            bound = max(bound, sums[slot] < kInfinity ? float(kInfinity) : 0);
        }
    }

private:
    // A radius is wide from the length over this.
    static constexpr Size kWideFrom = 4;

    static bool takes(const Index& index, Size n_rows) {
        return index.equal_lengths && n_rows == index.longest && n_rows >= kShortLanes;
    }

    // Builds rungs, each twice as wide as the last, and returns the first to reach a radius.
    int build(const Inquiry& own, Size radius) {
        const Size size = own.shorts.size();
        stride_ = divide_up(size, kShortLanes) * kShortLanes;
        radii_.clear();
        for (Size reach = 0;; reach = min(max<Size>(1, 2 * reach), radius)) {
            radii_.push(reach);
            if (reach >= radius) break;
        }
        Short* lower = sides_.resize(2 * stride_ * radii_.size());
        for (Size rung = 0; rung < radii_.size(); ++rung, lower += 2 * stride_) {
            Short* upper = lower + stride_;
            if (rung == 0) {
                std::memcpy(lower, own.shorts.begin(), size * sizeof(Short));
                std::memcpy(upper, lower, size * sizeof(Short));
            }
            for (Size at = 0; rung > 0 && at < size; at += own.length) {
                const Size by = radii_[rung] - radii_[rung - 1];
                widen(lower + at - 2 * stride_, own.length, by, lower + at,
                      [](Short a, Short b) { return min(a, b); });
                widen(upper + at - 2 * stride_, own.length, by, upper + at,
                      [](Short a, Short b) { return max(a, b); });
            }
            // Whatever follows a candidate in the index lies inside this padding.
            for (Size t = size; t < stride_; ++t) lower[t] = -(upper[t] = kShortMax);
        }
        work_.spend(price::kExcess * 4 * radii_.size() * stride_ / kShortLanes);
        return static_cast<int>(radii_.size() - 1);
    }

    template <class Outer>
    static void widen(const Short* side, Size length, Size by, Short* out, Outer outer) {
        for (Size t = 0; t < by; ++t) out[t] = outer(side[t], side[0]);
        for (Size t = by; t < length; ++t) out[t] = outer(side[t], side[t - by]);
        for (Size t = 0; t < length - by; ++t) out[t] = outer(out[t], side[t + by]);
        for (Size t = length - by; t < length; ++t) out[t] = outer(out[t], side[length - 1]);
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
    LBENHANCED_NO_INLINE void measure(const Inquiry& own, int rung, Size count) {
        Size* slots = slots_.begin();
        const Size stride = stride_;
        const Short *lower = &sides_[2 * stride * rung], *upper = lower + stride;
        const Candidate* survivors = own.survivors.begin();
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
                    parts[k] += squared_excess(load_lanes<Shorts>(values[k] + t), range);
            }
            float four[kBridges] = {};
            add_lanes(parts, four);
            for (int k = 0; k < kBridges; ++k) sums[slots[at + k]] = four[k];
        }
        work_.spend(price::kExcess * count * (stride / kShortLanes + 1));
    }

    const Index& index_;
    Work& work_;
    Size stride_ = 0;
    Buffer<Size> radii_, slots_;
    Buffer<Short> sides_;  // Each rung's lower side, and then its upper one.
    Buffer<Floats> sums_;  // One for each survivor.
};

}  // namespace
}  // namespace lbenhanced

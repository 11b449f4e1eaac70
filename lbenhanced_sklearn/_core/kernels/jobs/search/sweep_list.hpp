// The candidates that the sweep is still testing for one query, on their way to its survivors.
#pragma once

#include "jobs/search/query.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class SweepList {
public:
    // What it can hold between two calls of `move_to_survivors`.
    static constexpr Size kMaxBlocks = 256;

    SweepList(Counter counter, Work& work) : counter_(counter), work_(work) {}

    // Takes the live lanes of a block, with their sums so far.
    LBENHANCED_INLINE void add(const Query& query, Size block, const Floats& sums, unsigned live) {
        live &= query.selection().lanes_of(block);
        Size count = count_;
        LBENHANCED_UNROLL
        for (int lane = 0; lane < kLanes; ++lane) {
            sums_[count] = each_lane(&sums)[lane];
            positions_[count] = static_cast<std::uint32_t>(block * kLanes + lane);
            count += live >> lane & 1;
        }
        count_ = count;
        work_.add(work_of::kBlock);
    }

    // Adds each candidate's bridge to its sum, and drops those that pass the limit.
    LBENHANCED_NO_INLINE void add_bridges(const Query& query, const EnhancedInt16& enhanced,
                                          float limit) {
        for (Size t = 0, next; t < enhanced.n_steps && count_ > 0; t = next) {
            next = stop_for_test(t, enhanced.n_steps);
            const Size count = count_;
            for (int k = 0; k < kBridges; ++k) {
                positions_[count + k] = positions_[0];
                sums_[count + k] = 0;
            }
            enhanced.add_bridges(query.for_enhanced, {positions_, positions_ + count}, {t, next},
                                 sums_);
            for (Size k = 0; counter_.is_on() && k < count; ++k) {
                if (sums_[k] > limit) counter_.prune(0, query.selection(), positions_[k]);
            }
            Size kept = 0;
            for (Size k = 0; k < count; ++k) {
                const float sum = sums_[kept] = sums_[k];
                positions_[kept] = positions_[k];
                kept += sum <= limit;
            }
            count_ = kept;
            work_.add(work_of::kExcess * count * (next - t));
        }
    }

    // From 16 bits to bounds on the float32 totals.
    void convert_sums(const SweepMargin& margin) { margin.to_bounds(sums_, count_); }

    void move_to_survivors(Query& query) {
        const Size before = query.survivors.size(), count = count_;
        Candidate* out = query.survivors.resize(before + count) + before;
        for (Size k = 0; k < count; ++k) out[k] = {sums_[k], positions_[k]};
        count_ = 0;
        work_.add(work_of::kListed * count);
    }

private:
    const Counter counter_;
    Work& work_;
    Size count_ = 0;
    float sums_[kMaxBlocks * kLanes + kBridges];
    std::uint32_t positions_[kMaxBlocks * kLanes + kBridges];
};

}  // namespace lbenhanced::LBENHANCED_ISA

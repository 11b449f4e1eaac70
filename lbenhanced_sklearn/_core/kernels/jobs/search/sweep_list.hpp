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
        const auto add_steps = [&](Interval steps, Size count) LBENHANCED_INLINE_LAMBDA {
            for (int k = 0; k < kBridges; ++k) {
                positions_[count + k] = positions_[0];
                sums_[count + k] = 0;
            }
            enhanced.add_bridges(query.for_enhanced, {positions_, positions_ + count}, steps,
                                 sums_);
            for (Size k = 0; counter_.is_on() && k < count; ++k) {
                if (sums_[k] > limit) counter_.prune(0, query.selection(), positions_[k]);
            }
            work_.add(work_of::kExcess * count * (steps.stop - steps.first));
        };
        count_ = keep_while_adding(limit, positions_, sums_, count_, enhanced.n_steps, add_steps);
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

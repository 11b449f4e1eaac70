// LB_PAA in 16 bits, as the sweep runs it before LB_Enhanced. But for rounding, it is never above
// that bound: it has the corner cells of the bands, and the bridge in pieces of kPaaRows rows.
//
// It runs on a block at once, with two pieces of each candidate in adjacent lanes. A block's
// bounding box is the envelope of all its candidates' means, and runs like a single candidate.
#pragma once

#include "bounds/enhanced_int16.hpp"
#include "bounds/paa.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// The rows in a piece, and so the weight of a sum.
constexpr int kPaaRows = 8;

class PaaInt16 {
public:
    void store(const EnhancedInt16& enhanced, Size n_blocks, Work& work) {
        n_corners_ = enhanced.n_bands > 0 ? enhanced.channels : 0;
        n_pieces_ = divide_up(enhanced.bridge_rows, kPaaRows);
        n_steps = n_corners_ + divide_up(n_pieces_, 2);
        ranges_.resize(n_blocks * n_steps);
        for (Size block = 0; block < n_blocks; ++block) {
            for (int lane = 0; lane < kLanes; ++lane) {
                const auto corners = [&](Size channel) {
                    return each_lane(enhanced.ends(block, channel)) + 2 * lane;
                };
                const Shorts* bridge = enhanced.bridge(block * kLanes + lane);
                const auto write = [&](Size side, Shorts& first) {
                    reduce(
                        corners, [&](Size t) { return bridge + t * enhanced.n_sides + side; },
                        each_lane(&first) + 2 * lane, 2 * kShortLanes);
                };
                write(0, ranges_[block * n_steps].lower);
                write(enhanced.n_sides - 1, ranges_[block * n_steps].upper);
            }
            work.add(work_of::kEnvelope * enhanced.channels * enhanced.n_rows);
        }
        store_boxes(n_blocks);
    }

    void lay_out(const EnhancedQuery& query, Buffer<Short>& means) const {
        reduce([&](Size channel) { return &query.ends[2 * channel * query.n_bands]; },
               [&](Size t) { return &query.bridge[t]; }, means.resize(2 * n_steps), 2);
    }

    // These two may stop short once every lane is above the limit.
    LBENHANCED_INLINE Floats sum(const Short* query, Size block, const Floats& limit,
                                 Work& work) const {
        return sum_steps(query, &ranges_[block * n_steps], limit, work);
    }
    // Lane k is for block group * kLanes + k.
    LBENHANCED_INLINE Floats sum_boxes(const Short* query, Size group, const Floats& limit,
                                       Work& work) const {
        return sum_steps(query, &boxes_[group * n_steps], limit, work);
    }

    Size bytes() const { return ranges_.bytes() + boxes_.bytes(); }

    Size n_steps = 0;

private:
    // Writes a pair of values for each step: the corners over the root of kPaaRows, and then the
    // means of the pieces, all rounded down.
    template <class CornersOf, class BridgeAt>
    void reduce(CornersOf corners_of, BridgeAt bridge_at, Short* out, Size out_stride) const {
        constexpr std::int32_t kCornerFactor = 11585;
        static_assert(kCornerFactor * kCornerFactor <= (1 << 30) / kPaaRows && kPaaRows == 8);
        for (Size channel = 0; channel < n_corners_; ++channel, out += out_stride) {
            for (int end = 0; end < 2; ++end) {
                out[end] = static_cast<Short>(corners_of(channel)[end] * kCornerFactor >> 15);
            }
        }
        for (std::size_t piece = 0, stop = n_pieces_; piece < stop; ++piece) {
            const std::size_t row = piece * kPaaRows;
            const Short* rows = each_lane(bridge_at(row / kShortLanes)) + row % kShortLanes;
            std::int32_t total = 0;
            for (int k = 0; k < kPaaRows; ++k) total += rows[k];
            out[piece / 2 * out_stride + piece % 2] = static_cast<Short>(total >> 3);
        }
        if (n_pieces_ % 2) out[n_pieces_ / 2 * out_stride + 1] = 0;
    }

    void store_boxes(Size n_blocks) {
        const Size n_groups = divide_up(n_blocks, kLanes);
        boxes_.resize(n_groups * n_steps);
        for (Size slot = 0; slot < n_groups * kLanes; ++slot) {
            for (Size t = 0; t < n_steps; ++t) {
                const Range<Shorts>& block = ranges_[min(slot, n_blocks - 1) * n_steps + t];
                Range<Shorts>& box = boxes_[slot / kLanes * n_steps + t];
                for (int end = 0; end < 2; ++end) {
                    Short lower = kShortMax, upper = -kShortMax;
                    for (int lane = end; lane < kShortLanes; lane += 2) {
                        lower = min(lower, each_lane(&block.lower)[lane]);
                        upper = max(upper, each_lane(&block.upper)[lane]);
                    }
                    each_lane(&box.lower)[slot % kLanes * 2 + end] = lower;
                    each_lane(&box.upper)[slot % kLanes * 2 + end] = upper;
                }
            }
        }
    }

    LBENHANCED_INLINE Floats sum_steps(const Short* query, const Range<Shorts>* ranges,
                                       const Floats& limit, Work& work) const {
        const auto excess_at = [=](Size t) LBENHANCED_INLINE_LAMBDA {
            return short_excess(Shorts::pairs(query + 2 * t), ranges[t]);
        };
        const PaaSum sum = lb_paa<SquaredPairs, 16>(Floats{}, n_steps, excess_at, limit);
        work.add(work_of::kPaaCall + work_of::kExcess * sum.n_terms);
        return sum.total;
    }

    Size n_corners_ = 0, n_pieces_ = 0;
    Buffer<Range<Shorts>> ranges_, boxes_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

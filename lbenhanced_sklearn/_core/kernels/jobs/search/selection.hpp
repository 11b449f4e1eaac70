// Which training series count as one query's candidates: all but a range of indices.
#pragma once

#include "jobs/search/index.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Selection {
public:
    Selection() = default;

    Selection(const Index& index, Interval excluded) : index_(&index) {
        const Size first = clamp<Size>(excluded.first, 0, index.train.count);
        excluded_ = {first, clamp(excluded.stop, first, index.train.count)};
        affected_ = {index.n_positions, 0};
        for (Size series = first; series < excluded_.stop; ++series) {
            const Size position = index.position_of(series);
            affected_ = {min(affected_.first, position), max(affected_.stop, position + 1)};
        }
    }

    bool holds(Size series) const { return series < excluded_.first || series >= excluded_.stop; }
    Size size() const { return index_->train.count - (excluded_.stop - excluded_.first); }

    // The candidates among the copies at a position.
    Size count_at(Size position) const {
        const Run<Size> copies = index_->copies_at(position);
        return copies.stop - copies.first -
               (first_from(copies, excluded_.stop) - first_from(copies, excluded_.first));
    }

    // A bit for each lane of a block that holds a candidate.
    LBENHANCED_INLINE unsigned lanes_of(Size block) const {
        const Size first = block * kLanes, stop = min(first + kLanes, index_->n_positions);
        unsigned lanes = (1u << (stop - first)) - 1;
        for (Size position = max(first, affected_.first); position < min(stop, affected_.stop);
             ++position) {
            if (count_at(position) == 0) lanes &= ~(1u << (position - first));
        }
        return lanes;
    }

private:
    // The first of some rising indices that is not below `series`.
    static LBENHANCED_NO_INLINE const Size* first_from(Run<Size> indices, Size series) {
        while (indices.first < indices.stop) {
            const Size* middle = indices.first + (indices.stop - indices.first) / 2;
            indices = *middle < series ? Run<Size>{middle + 1, indices.stop}
                                       : Run<Size>{indices.first, middle};
        }
        return indices.first;
    }

    const Index* index_ = nullptr;
    Interval excluded_ = {};
    Interval affected_ = {};  // These positions hold all of the excluded series.
};

// Counts each pair where it is pruned, or where it reaches DTW. With no Counts it does nothing.
class Counter {
public:
    explicit Counter(Counts* counts) : counts_(counts) {}

    bool is_on() const { return counts_ != nullptr; }

    // `stage` is the bound's place in the index's list.
    void prune(Size stage, const Selection& selection, Size position) const {
        if (counts_) counts_->n_pruned[stage] += selection.count_at(position);
    }
    // Some lanes of a block, under the first bound.
    LBENHANCED_INLINE void prune_lanes(const Selection& selection, Size block,
                                       unsigned lanes) const {
        if (counts_) count_lanes(selection, block, lanes);
    }
    void reach_dtw(const Selection& selection, Size position) const {
        if (counts_) counts_->n_dtw += selection.count_at(position);
    }

private:
    LBENHANCED_NO_INLINE void count_lanes(const Selection& selection, Size block,
                                          unsigned lanes) const {
        for (lanes &= selection.lanes_of(block); lanes; lanes &= lanes - 1)
            prune(0, selection, block * kLanes + first_lane(lanes));
    }

    Counts* counts_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

// The second pass: LB_Petitjean in 16 bits, on candidates that have passed the cascade. It rules
// many out, and tells the order of the rest far better than the first bound does.
#pragma once

#include "jobs/search/ordering.hpp"
#include "jobs/search/query.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class SecondPassStage {
public:
    // The most candidates in one call.
    static constexpr int kMost = 64;

    SecondPassStage(const Index& index, Work& work)
        : index_(index),
          petitjean_(index.enhanced, index.scaler, work),
          margin_(index.scaler, 2 * index.train.channels * index.longest) {}

    bool serves(Size n_rows) const {
        const Size width = 2 * min(index_.metric.radius, n_rows) + 1;
        return index_.enhanced.n_rows == n_rows && index_.enhanced.n_sides == 2 &&
               n_rows >= kShortLanes && (index_.n_positions + kFewSeries) * width >= kMinDiagonals;
    }

    // Whether some candidates are to go round it. `work_of_table` is what DTW takes for each.
    bool skips(const Query& query, int count, double work_of_table) {
        if (count < kFewest && !query.for_petitjean.is_laid_out) return true;
        return bypass_.skips_next(static_cast<float>(petitjean_.work_of_pair() / work_of_table),
                                  count);
    }

    // Raises their bounds, moves those within the cutoff to the front, and returns how many.
    int run(Query& query, Candidate* candidates, int count) {
        float bounds[kMost];
        find_bounds(query, candidates, count, bounds);
        for (int k = 0; k < count; ++k) candidates[k].bound = max(candidates[k].bound, bounds[k]);
        count = static_cast<int>(keep_within(query.cutoff(), candidates, count, candidates));
        bypass_.count_in_vain(count);
        return count;
    }

    // `bounds` has room for kMost.
    void find_bounds(Query& query, const Candidate* candidates, Size count, float* bounds) {
        if (count == 0) return;
        index_.enhanced.lay_out(query.scaled, query.for_enhanced);
        petitjean_.lay_out(query.scaled, query.for_petitjean);
        PetitjeanInt16::Stored stored[kMost];
        for (Size k = 0; k < divide_up(count, kBridges) * kBridges; ++k) {
            const Size position = candidates[min(k, count - 1)].position;
            stored[k] = {index_.shorts_at(position), index_.enhanced.bridge(position)};
        }
        petitjean_.sum(query.for_enhanced, query.for_petitjean, stored, count, bounds);
        margin_.to_bounds(bounds, count);
    }

private:
    // A query's envelopes take too long to build where all the tables together have fewer
    // diagonals. The seeds' tables, which are never abandoned, count as a few more series.
    static constexpr Size kMinDiagonals = 3000, kFewSeries = 50;
    // Or for fewer candidates.
    static constexpr int kFewest = 6;

    const Index& index_;
    PetitjeanInt16 petitjean_;
    const SweepMargin margin_;
    Bypass bypass_ = Bypass::patient();
};

}  // namespace lbenhanced::LBENHANCED_ISA

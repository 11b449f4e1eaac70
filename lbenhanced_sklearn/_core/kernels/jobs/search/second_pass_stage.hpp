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
          work_(work),
          petitjean_(index.enhanced, index.scaler, work),
          sweep_margin_(index.scaler, index.train.channels * index.longest),
          margin_(index.scaler, 2 * index.train.channels * index.longest) {}

    bool serves(Size n_rows) const {
        const Size width = 2 * min(index_.metric.radius, n_rows) + 1;
        return index_.enhanced.n_rows == n_rows && index_.enhanced.n_sides == 2 &&
               n_rows >= kShortLanes && (index_.n_positions + kFewSeries) * width >= kMinDiagonals;
    }

    // Whether some candidates are to go round it. `work_of_table` is what DTW takes for each.
    bool skips(const Query& query, int count, double work_of_table) {
        if (count < kFewest && !query.for_petitjean.is_laid_out) return true;
        return bypass_.skips_next(static_cast<float>(work_of_pair_ / work_of_table), count);
    }

    // Raises their bounds, moves those within the cutoff to the front, and returns how many.
    // `are_swept` tells that each bound is still the one that the sweep gave.
    int run(Query& query, Candidate* candidates, int count, bool are_swept) {
        const Size before = work_.total();
        const int left = raise(query, candidates, count, are_swept, query.cutoff());
        if (count >= kShortLanes)
            work_of_pair_ = static_cast<double>(work_.total() - before) / count;
        bypass_.count_in_vain(left);
        return left;
    }

    // The same, but not judged. With an infinite cutoff all keep their places.
    int raise(Query& query, Candidate* candidates, int count, bool are_swept, float cutoff) {
        const bool continues =
            are_swept && index_.sweeps_in_int16() && !index_.scaler.traits.allows(kDeletionBounds);
        index_.enhanced.lay_out(query.scaled, query.for_enhanced);
        petitjean_.lay_out(query.scaled, continues, query.for_petitjean);
        float sums[kMost + kBridges] = {};
        const SweepMargin sweep_margin = sweep_margin_;
        for (int k = 0; continues && k < count; ++k)
            sums[k] = sweep_margin.sum_from(candidates[k].bound);

        count = static_cast<int>(keep_while_adding(
            margin_.limits(cutoff).enhanced, candidates, sums, count, petitjean_.n_steps,
            [&](Interval steps, Size left) { add_steps(query, candidates, left, steps, sums); }));
        for (int k = 0; k < count; ++k) sums[k] = max(sums[k], 0.0f);
        margin_.to_bounds(sums, count);
        for (int k = 0; k < count; ++k) candidates[k].bound = max(candidates[k].bound, sums[k]);
        return count;
    }

private:
    // A query's envelopes take too long to build where all the tables together have fewer
    // diagonals. The seeds' tables, which are never abandoned, count as a few more series.
    static constexpr Size kMinDiagonals = 3000, kFewSeries = 50;
    // Or for fewer candidates.
    static constexpr int kFewest = 6;

    void add_steps(const Query& query, const Candidate* candidates, Size count, Interval steps,
                   float* sums) const {
        PetitjeanInt16::Stored stored[kMost + 2 * kBridges];
        for (Size k = 0; k < count + 2 * kBridges; ++k) {
            const Size position = candidates[min(k, count - 1)].position;
            stored[k] = {index_.shorts_at(position), index_.enhanced.bridge(position)};
        }
        petitjean_.add_steps(query.for_enhanced, query.for_petitjean, {stored, stored + count},
                             steps, sums);
    }

    const Index& index_;
    Work& work_;
    PetitjeanInt16 petitjean_;
    const SweepMargin sweep_margin_, margin_;
    double work_of_pair_ = 0;  // In the last call.
    Bypass bypass_ = Bypass::patient();
};

}  // namespace lbenhanced::LBENHANCED_ISA

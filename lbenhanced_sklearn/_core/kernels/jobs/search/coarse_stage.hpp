// Coarse DTW on what the second pass has left, where the tables are long and wide. There no
// envelope tells much, and on smooth series this bound is nearly the total.
#pragma once

#include "dtw/coarse.hpp"
#include "jobs/search/query.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class CoarseStage {
public:
    CoarseStage(const Index& index, Work& work)
        : index_(index), work_(work), coarse_(index.scaler, work) {}

    bool serves(Size n_rows) const {
        const Traits& traits = index_.scaler.traits;
        return traits.allows(kCellBounds) && traits.allows(kSieve) &&
               (!traits.independent || index_.train.channels == 1) && index_.equal_lengths &&
               n_rows == index_.longest && min(index_.metric.radius, n_rows / 2) >= kMinRadius;
    }

    // Raises the bounds of a query's `passed`. `work_of_table` is what DTW takes for each.
    void run(Query& query, double work_of_table) {
        if (query.passed.size() < kFewest ||
            !coarse_.open(query.scaled.shorts.begin(), query.length, query.cutoff()))
            return;
        for (Candidate* first = query.passed.begin(); first < query.passed.end();) {
            const int count = static_cast<int>(min<Size>(kShortLanes, query.passed.end() - first));
            if (!bypass_.skips_next(static_cast<float>(work_of_pair_ / work_of_table), count))
                run_batch(first, count);
            first += count;
        }
    }

private:
    // In smaller tables, and for fewer candidates, it takes as long as the cells that it saves.
    static constexpr Size kMinRadius = 128, kFewest = 3;

    void run_batch(Candidate* candidates, int count) {
        const Size before = work_.total();
        float bounds[kShortLanes];
        for (int k = 0; k < count; ++k) coarse_.add(index_.shorts_at(candidates[k].position));
        coarse_.run(bounds);
        for (int k = 0; k < count; ++k) {
            candidates[k].bound = max(candidates[k].bound, bounds[k]);
            if (bounds[k] < kInfinity) bypass_.count_in_vain();
        }
        work_of_pair_ = static_cast<double>(work_.total() - before) / kShortLanes;
    }

    const Index& index_;
    Work& work_;
    CoarseDtw coarse_;
    Bypass bypass_ = Bypass::patient();
    double work_of_pair_ = 0;  // In the last batch.
};

}  // namespace lbenhanced::LBENHANCED_ISA

// DTW in float32. It gathers pairs into batches, and offers each shortlist its totals.
#pragma once

#include "jobs/search/query.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Float32Stage {
public:
    Float32Stage(const Index& index, Work& work)
        : index_(index), pairs_(index.train.channels, work), kernel_(work) {}

    void open(const Tile& tile) {
        pairs_.forget_queries();
        kernel_.inputs.set_weighting(tile.queries[0]->scaled.margin.weighting());
    }

    void add(Query& query, Candidate candidate) {
        if (candidate.bound > query.cutoff()) return;
        if (!query.shortlist.gains_by_float32() || query.float32_bypass.skips_next()) {
            return query.shortlist.offer_bound(candidate);
        }
        const int lane =
            pairs_.add(query.scaled.floats.begin(), query.length,
                       index_.floats_at(candidate.position), index_.length_at(candidate.position));
        waiting_[lane] = {&query, candidate.position};
        if (pairs_.is_full()) flush();
    }

    void flush() {
        const int count = pairs_.count();
        if (count == 0) return;
        Floats cutoffs = spread<Floats>(FLT_MAX);
        bool has_cutoffs = true;
        for (int lane = 0; lane < count; ++lane) {
            has_cutoffs &= waiting_[lane].query->shortlist.has_cutoff();
            each_lane(&cutoffs)[lane] = waiting_[lane].query->cutoff();
        }
        const Floats totals = kernel_.totals(pairs_.queries(), pairs_.candidates,
                                             index_.scaler.metric, cutoffs, has_cutoffs);
        pairs_.candidates.clear();
        for (int lane = 0; lane < count; ++lane) {
            Query& query = *waiting_[lane].query;
            // With no cutoff, a total that weights have made overflow rules nothing out.
            const float total = min(each_lane(&totals)[lane], FLT_MAX);
            if (total > query.cutoff()) continue;
            if (total > kPromisingShare * query.cutoff() || total == 0 ||
                !query.shortlist.can_tighten())
                query.float32_bypass.count_in_vain();
            query.shortlist.offer_total({total, waiting_[lane].position});
        }
    }

    Size n_cells() const { return kernel_.n_cells(); }

private:
    struct Waiting {
        Query* query;
        std::uint32_t position;
    };

    const Index& index_;
    Pairs<Floats> pairs_;
    DtwKernel<Floats> kernel_;
    Waiting waiting_[kLanes];
};

}  // namespace lbenhanced::LBENHANCED_ISA

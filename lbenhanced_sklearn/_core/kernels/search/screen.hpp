// Screen: DTW in float32. It gathers pairs into batches, and offers each shortlist its costs.
#pragma once

#include "inquiry.hpp"

namespace lbenhanced {
namespace {

class Screen {
public:
    Screen(const Index& index, Work& work)
        : index_(index), pairs_(index.train.channels, work), dtw_(work) {}

    void open(Size n_rows) {
        pairs_.forget_queries();
        dtw_.set_weighting(choose_weighting(index_.settings.metric, n_rows, index_.longest));
    }

    void add(Inquiry& own, Candidate candidate) {
        const Size position = candidate.position;
        if (candidate.bound > own.shortlist.cutoff()) return;
        if (!own.shortlist.should_screen() || own.screen_bypass.takes_next()) {
            return own.shortlist.offer_unscreened(position, candidate.bound);
        }
        const int lane = pairs_.add(own.floats.begin(), own.length, index_.floats_at(position),
                                    index_.length_at(position));
        jobs_[lane] = {&own, position};
        if (pairs_.is_full()) flush();
    }

    void flush() {
        const int count = pairs_.count();
        if (count == 0) return;
        Floats cutoffs = spread<Floats>(FLT_MAX);
        bool has_cutoffs = true;
        for (int lane = 0; lane < count; ++lane) {
            has_cutoffs &= jobs_[lane].owner->shortlist.has_cutoff();
            each_lane(&cutoffs)[lane] = jobs_[lane].owner->shortlist.cutoff();
        }
        const Floats costs = dtw_.costs(pairs_.queries(), pairs_.candidates, index_.scaled.metric,
                                        cutoffs, has_cutoffs);
        pairs_.candidates.clear();
        for (int lane = 0; lane < count; ++lane) {
            Inquiry& own = *jobs_[lane].owner;
            // With no cutoff, a cost that weights have made overflow rules nothing out.
            const float cost = min(each_lane(&costs)[lane], FLT_MAX),
                        cutoff = own.shortlist.cutoff();
            if (cost > cutoff) continue;
            if (cost > kPromisingShare * cutoff || cost == 0 || !own.shortlist.can_tighten())
                own.screen_bypass.note_in_vain();
            own.shortlist.offer(jobs_[lane].position, cost);
        }
    }

    Size n_cells() const { return dtw_.n_cells(); }

private:
    struct Job {
        Inquiry* owner;
        Size position;
    };

    const Index& index_;
    Pairs<Floats> pairs_;
    Dtw<Floats> dtw_;
    Job jobs_[kLanes];
};

}  // namespace
}  // namespace lbenhanced

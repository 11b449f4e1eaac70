// Sieve: DTW in 16 bits. It only rules candidates out, but it rules out most, and gives the few
// that pass a bound that is nearly their cost.
#pragma once

#include "screen.hpp"
#include "short_dtw.hpp"

namespace lbenhanced {
namespace {

class Sieve {
public:
    Sieve(const Index& index, Screen& screen, Work& work)
        : index_(index), screen_(screen), pairs_(index.train.channels, work), dtw_(index, work) {}

    void open(Size n_rows) {
        pairs_.forget_queries();
        dtw_.open(n_rows);
    }

    void add(Inquiry& own, Candidate candidate) {
        const float cutoff = own.shortlist.cutoff();
        if (!dtw_.takes(cutoff) || own.sieve_bypass.takes_next())
            return screen_.add(own, candidate);
        const int lane =
            pairs_.add(own.shorts.begin(), own.length, index_.shorts_at(candidate.position),
                       index_.length_at(candidate.position));
        jobs_[lane] = {&own, candidate, cutoff};
        if (pairs_.is_full()) run();
    }

    // What the screen can take in one batch gains nothing here.
    void flush() {
        if (pairs_.count() > kLanes) run();
        for (int lane = 0; lane < pairs_.count(); ++lane)
            screen_.add(*jobs_[lane].owner, jobs_[lane].candidate);
        pairs_.candidates.clear();
    }

    Size n_cells() const { return dtw_.n_cells(); }

private:
    struct Job {
        Inquiry* owner;
        Candidate candidate;
        float cutoff;
    };

    void run() {
        for (int lane = 0; lane < pairs_.count(); ++lane) dtw_.set_cutoff(lane, jobs_[lane].cutoff);
        const bool are_same_queries = pairs_.has_same_queries();
        unsigned live = dtw_.run(pairs_.queries(), are_same_queries, pairs_.candidates);
        pairs_.candidates.clear();
        for (; live; live &= live - 1) pass_on(first_lane(live));
    }

    void pass_on(int lane) {
        Inquiry& own = *jobs_[lane].owner;
        Candidate candidate = jobs_[lane].candidate;
        candidate.bound = max(candidate.bound, dtw_.least_cost(lane));
        const bool is_promising =
            dtw_.likely_cost(lane) < kPromisingShare * own.shortlist.cutoff() &&
            own.shortlist.n_neighbors() <= kLanes;
        if (!is_promising) own.sieve_bypass.note_in_vain();
        if (!own.shortlist.can_tighten())
            return own.shortlist.offer_unscreened(candidate.position, candidate.bound);
        own.has_promising |= is_promising;
        Size slot = own.sieved.size();
        own.sieved.resize(slot + 1);
        for (; slot > 0 && own.sieved[slot - 1].bound < candidate.bound; --slot)
            own.sieved[slot] = own.sieved[slot - 1];
        own.sieved[slot] = candidate;
    }

    const Index& index_;
    Screen& screen_;
    Pairs<Shorts> pairs_;
    ShortDtw dtw_;
    Job jobs_[kShortLanes];
};

}  // namespace
}  // namespace lbenhanced

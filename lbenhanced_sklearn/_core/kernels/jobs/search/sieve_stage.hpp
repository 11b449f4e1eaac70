// Gathers pairs into batches for the sieve, and adds those that pass to their query's `sieved`.
// Pairs that the sieve does not serve go straight on to float32.
#pragma once

#include "jobs/search/float32_stage.hpp"
#include "jobs/stages/sieve.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class SieveStage {
public:
    SieveStage(const Index& index, Float32Stage& float32, Work& work)
        : index_(index),
          float32_(float32),
          pairs_(index.train.channels, work),
          sieve_(index.scaler, work) {}

    void open(const Tile& tile) {
        pairs_.forget_queries();
        sieve_.open(tile.queries[0]->length, index_.longest);
    }

    void add(Query& query, Candidate candidate) {
        const float cutoff = query.cutoff();
        if (!sieve_.serves(cutoff) || query.sieve_bypass.skips_next())
            return float32_.add(query, candidate);
        const int lane =
            pairs_.add(query.scaled.shorts.begin(), query.length,
                       index_.shorts_at(candidate.position), index_.length_at(candidate.position));
        waiting_[lane] = {&query, candidate, cutoff};
        if (pairs_.is_full()) run();
    }

    // What float32 can take in one batch gains nothing here.
    void flush() {
        if (pairs_.count() > kLanes) run();
        for (int lane = 0; lane < pairs_.count(); ++lane)
            float32_.add(*waiting_[lane].query, waiting_[lane].candidate);
        pairs_.candidates.clear();
    }

    Size n_cells() const { return sieve_.n_cells(); }

private:
    struct Waiting {
        Query* query;
        Candidate candidate;
        float cutoff;
    };

    void run() {
        for (int lane = 0; lane < pairs_.count(); ++lane)
            sieve_.set_cutoff(lane, waiting_[lane].cutoff);
        const bool are_same_queries = pairs_.has_same_queries();
        unsigned live = sieve_.run(pairs_.queries(), are_same_queries, pairs_.candidates);
        pairs_.candidates.clear();
        for (; live; live &= live - 1) pass_on(first_lane(live));
    }

    void pass_on(int lane) {
        Query& query = *waiting_[lane].query;
        Candidate candidate = waiting_[lane].candidate;
        candidate.bound = max(candidate.bound, sieve_.bound(lane));
        const bool is_promising = sieve_.estimate(lane) < kPromisingShare * query.cutoff() &&
                                  query.shortlist.n_neighbors() <= kLanes;
        if (!is_promising) query.sieve_bypass.count_in_vain();
        if (!query.shortlist.can_tighten()) return query.shortlist.offer_bound(candidate);
        query.has_promising |= is_promising;
        Size slot = query.sieved.size();
        query.sieved.resize(slot + 1);
        for (; slot > 0 && query.sieved[slot - 1].bound < candidate.bound; --slot)
            query.sieved[slot] = query.sieved[slot - 1];
        query.sieved[slot] = candidate;
    }

    const Index& index_;
    Float32Stage& float32_;
    Pairs<Shorts> pairs_;
    Sieve sieve_;
    Waiting waiting_[kShortLanes];
};

}  // namespace lbenhanced::LBENHANCED_ISA

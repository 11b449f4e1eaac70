// One query on its way through the stages, and the tile of queries that go together.
#pragma once

#include "bounds/petitjean_int16.hpp"
#include "jobs/search/range_bound.hpp"
#include "jobs/search/shortlist.hpp"
#include "jobs/stages/bypass.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// The candidates that have passed one bound of the cascade.
struct CascadeQueue {
    int count;
    Candidate candidates[kShortLanes + kLanes];
    float started[kShortLanes + kLanes];  // The value of the bound's start.
};

struct Query {
    void open(const Index& index, const Shortlist::Wanted& wanted, Float64Stage<Shortlist>& float64,
              Work& work) {
        length = wanted.query.length;
        scaled.assign(index.scaler, wanted.query.values, length, index.longest);
        work.add(work_of::kQuery + work_of::kQueryValue * scaled.floats.size());
        series.configure(index.train.channels, index.n_ends, work);
        series.assign(scaled.floats.begin(), length);
        shortlist.open(index, wanted, scaled.margin, float64);
        if (!scaled.margin.is_finite())
            shortlist.set_min_distance(range_bound(index, wanted.query, work));
        queues.resize(max<Size>(index.bounds.size(), 1));
        for (CascadeQueue& queue : queues) queue.count = 0;
        for_enhanced.n_bands = -1;
        for_petitjean.is_laid_out = false;
        sieve_bypass = float32_bypass = {};
    }

    float cutoff() const { return shortlist.cutoff(); }
    const Selection& selection() const { return shortlist.selection(); }
    bool has_unsent() const { return has_survivors || passed.size() > 0; }

    Size length = 0;
    ScaledQuery scaled;
    Shortlist shortlist;

    // The query as the bounds read it: in float32, and in 16 bits.
    OneSeries<Floats> series;
    EnhancedQuery for_enhanced;
    PetitjeanQuery for_petitjean;
    Buffer<Short> for_paa;

    Size first_segment = 0;   // The one that seems nearest, and is swept first.
    Buffer<Floats> paa_sums;  // Of its blocks, from the search for seeds.

    // Those that the sweep has left. An infinite bound marks one that has been dealt with.
    Buffer<Candidate> survivors;
    Buffer<CascadeQueue> queues;
    Size n_taken = 0;            // From the cascade.
    bool has_survivors = false;  // Whether any may be left for it to give.
    Buffer<Candidate> passed;    // Those that it has given, and that wait for the sieve.
    Buffer<Candidate> sieved;    // Those that the sieve has left, by falling bound.
    bool has_promising = false;  // Whether one of those would clearly tighten the cutoff.
    Bypass sieve_bypass, float32_bypass;
};

// More queries fill more lanes and share more reads, until their lists leave the cache.
constexpr int kTile = 32;

// Queries of one length.
struct Tile {
    Query* queries[kTile];
    int count = 0;

    Query* const* begin() const { return queries; }
    Query* const* end() const { return queries + count; }

    template <class Condition>
    Tile where(Condition holds) const {
        Tile chosen;
        for (Query* query : *this) {
            if (holds(*query)) chosen.queries[chosen.count++] = query;
        }
        return chosen;
    }
};

}  // namespace lbenhanced::LBENHANCED_ISA

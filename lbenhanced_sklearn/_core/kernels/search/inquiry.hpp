// One query on its way through the stages, and the tile of queries that go together.
#pragma once

#include "floor.hpp"
#include "shortlist.hpp"

namespace lbenhanced {
namespace {

struct Candidate {
    float bound;  // The greatest lower bound on its cost so far.
    std::uint32_t position;
};

// Lets candidates go round a stage while it rules hardly any out, as when very many tie.
class Bypass {
public:
    // Asked once for each candidate.
    bool takes_next() {
        if (++n_asked_ == kSample) {
            n_asked_ = 4 * n_in_vain_ > 3 * (kSample - kShortLanes) ? -kRun : 0;
            n_in_vain_ = 0;
        }
        return n_asked_ < 0;
    }

    void note_in_vain() { ++n_in_vain_; }

private:
    // After a sample that was mostly in vain, this many go round before the next.
    static constexpr int kSample = 32 + kShortLanes, kRun = 512;

    int n_asked_ = 0, n_in_vain_ = 0;
};

struct Inquiry {
    // The candidates that have passed one bound of the cascade.
    struct Queue {
        int count;
        Candidate candidates[kShortLanes + kLanes];
        float started[kShortLanes + kLanes];  // The value of the bound's start.
    };

    void open(const Index& index, const double* series, Size n_rows, Shortlist::Wanted wanted,
              Confirm<Shortlist>& confirm, Work& work) {
        const Size channels = index.train.channels, size = channels * n_rows;
        length = n_rows;
        magnitude = scale_series(series, channels, length, index.scaling, floats.resize(size));
        round_to_shorts(floats.begin(), size, index.short_gain, shorts.resize(size));
        work.spend(price::kQuery + price::kQueryValue * size);
        query.configure(channels, index.n_ends, work);
        query.assign(floats.begin(), length);
        const Margin margin(magnitude, length + index.longest, channels, index.scaling.scale,
                            index.traits,
                            choose_weighting(index.settings.metric, length, index.longest));
        shortlist.open(index, series, length, margin, wanted, confirm);
        if (!margin.is_finite()) shortlist.set_floor(find_floor(index, series, length, work));
        own_position = wanted.excluded < 0 ? -1 : index.position_of(wanted.excluded);
        queues.resize(max<Size>(index.settings.n_bounds, 1));
        for (Queue& queue : queues) queue.count = 0;
        outline.n_bands = -1;
        sieve_bypass = screen_bypass = {};
    }

    // The training series that a position stands for.
    Size count_at(const Index& index, Size position) const {
        return index.count_series(position, position + 1) - (position == own_position);
    }

    Size length = 0;
    float magnitude = 0;
    Buffer<float> floats;
    Buffer<Short> shorts, coarse;
    QueryOutline outline;
    Query<Floats> query;
    Size own_position = -1;  // That of the series that is left out.
    Shortlist shortlist;

    Size home = 0;                // The segment that is swept first.
    Buffer<Floats> scouted;       // The coarse sums of its blocks.
    Buffer<Candidate> survivors;  // Of the sweep. The visit takes them from the end.
    Buffer<Queue> queues;
    Buffer<Candidate> sieved;    // By falling bound.
    bool has_promising = false;  // Whether one of those would clearly tighten the cutoff.
    bool is_drained = false;     // Whether all the other survivors have been sent on.
    Bypass sieve_bypass, screen_bypass;
};

// More queries fill more lanes and share more reads, until their lists leave the cache.
constexpr int kTile = 32;

// Queries of one length.
struct Tile {
    Inquiry* inquiries[kTile];
    int count = 0;

    Inquiry* const* begin() const { return inquiries; }
    Inquiry* const* end() const { return inquiries + count; }

    template <class Condition>
    Tile where(Condition holds) const {
        Tile chosen;
        for (Inquiry* inquiry : *this) {
            if (holds(*inquiry)) chosen.inquiries[chosen.count++] = inquiry;
        }
        return chosen;
    }
};

}  // namespace
}  // namespace lbenhanced

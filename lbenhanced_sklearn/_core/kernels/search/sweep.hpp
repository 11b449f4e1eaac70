// Sweep: starts the first bound on candidates, and lists those that it leaves.
//
// In 16 bits, each test runs on what the last one left: a block's box, its coarse form, its bands,
// and each candidate's bridge. All the queries of a tile meet a run of blocks while it is cached.
#pragma once

#include "ladder.hpp"
#include "pending.hpp"

namespace lbenhanced {
namespace {

// Consecutive blocks.
struct Segment {
    Size first, stop;
};

class Sweep {
public:
    Sweep(const Index& index, Work& work)
        : index_(index), work_(work), bounder_(index.scaled, work), pending_(index, work) {
        floats_.configure(index.train.channels, index.n_ends, work);
    }

    void open(const Tile& tile) {
        n_rows_ = tile.inquiries[0]->length;
        margin_ = {index_.short_gain, n_rows_ * index_.train.channels, kCoarseRows,
                   2 * index_.coarse.n_steps};
        has_outlines_ = index_.settings.n_bounds > 0 && index_.bound(0).swept != Swept::kStart;
        is_stored_ = has_outlines_ && index_.outlines.n_rows == n_rows_;
        is_coarse_ = is_stored_ && index_.coarse.n_steps > 0;
        is_scouting_ = is_coarse_ && tile.inquiries[0]->shortlist.can_tighten() &&
                       !Ladder::guesses(index_, n_rows_);
        for (Inquiry* own : tile) {
            if (is_stored_) index_.outlines.lay_out(own->shorts.begin(), own->outline);
            if (is_coarse_) index_.coarse.lay_out(own->outline, own->coarse);
        }
    }

    // Whether the cascade should run the first bound's start again, in float32.
    bool falls_short(const Inquiry& own) const {
        return has_outlines_ && (index_.bound(0).swept == Swept::kThreeBands ||
                                 margin_.blurs(own.magnitude, own.shortlist.cutoff()));
    }

    // How near a segment seems to be, from a few of its blocks.
    float probe(const Inquiry& own, Segment segment) {
        if (!is_coarse_) return 0;
        Floats least = spread<Floats>(kInfinity);
        for (Size block = segment.first; block < segment.stop; block += kProbeEvery) {
            least = min(least, index_.coarse.sum(own.coarse.begin(), block, least, work_));
        }
        float nearest = each_lane(&least)[0];
        for (int lane = 1; lane < kLanes; ++lane) nearest = min(nearest, each_lane(&least)[lane]);
        return nearest;
    }

    // Lists enough of a segment to choose seeds from. `finish` lists the rest.
    void scout(const Tile& tile, Segment segment) {
        if (!is_scouting_) return run(tile, segment);
        const Floats none = spread<Floats>(kInfinity);
        for (Inquiry* own : tile) own->scouted.resize(segment.stop - segment.first);
        for_each_run(tile, segment, [&](Inquiry& own, Limits, Segment blocks) {
            for (Size block = blocks.first; block < blocks.stop; ++block) {
                own.scouted[block - segment.first] =
                    index_.coarse.sum(own.coarse.begin(), block, none, work_);
            }
        });
        for (Inquiry* own : tile) list_most_promising(*own, segment.first);
    }

    void finish(const Tile& tile, Segment segment) {
        if (!is_scouting_) return;
        for_each_run(tile, segment, [&](Inquiry& own, Limits limits, Segment blocks) {
            Passed* out = passed_;
            for (Size block = blocks.first; block < blocks.stop; ++block) {
                *out = {own.scouted[block - segment.first], block};
                out += at_most(out->sums, spread<Floats>(limits.coarse)) != 0;
            }
            list_passed(own, limits, out - passed_);
        });
    }

    void run(const Tile& tile, Segment segment) {
        if (tile.count == 0) return;
        if (!has_outlines_) return run_in_float32(tile, segment);
        for_each_run(tile, segment, [&](Inquiry& own, Limits limits, Segment blocks) {
            const Size count = is_coarse_ ? pass_coarse(own, limits, blocks) : pass_all(blocks);
            list_passed(own, limits, count);
        });
    }

private:
    using Limits = SweepMargin::Limits;

    // A block that is still in question, with its coarse sums.
    struct Passed {
        Floats sums;
        Size block;
    };

    // A run's outlines fit in the second cache. Longer runs have fewer loops to mispredict.
    static constexpr Size kRunBytes = 1 << 18, kMaxRun = Pending::kMaxBlocks;
    // More scouts give better seeds, and are read in full with no cutoff to stop at.
    static constexpr Size kScouts = 16, kBlocksPerScout = 24;
    static constexpr Size kProbeEvery = 512 / kLanes;

    template <class Job>
    void for_each_run(const Tile& tile, Segment segment, Job job) {
        Limits limits[kTile];
        for (int q = 0; q < tile.count; ++q)
            limits[q] = margin_.limits(tile.inquiries[q]->shortlist.cutoff());
        const Size group_bytes =
            kLanes * kLanes * (index_.outlines.n_steps + 1) * sizeof(Range<Shorts>);
        const Size size =
            is_stored_ ? kLanes * clamp<Size>(kRunBytes / group_bytes, 1, kMaxRun / kLanes) : 2;
        for (Size first = segment.first; first < segment.stop; first += size) {
            const Segment blocks = {first, min(first + size, segment.stop)};
            if (!is_stored_) outline(tile, blocks.first);
            for (int q = 0; q < tile.count; ++q) job(*tile.inquiries[q], limits[q], blocks);
        }
    }

    // Takes the least coarse sum that each lane has, in each of a few stripes of the blocks.
    void list_most_promising(Inquiry& own, Size first_block) {
        const Size n_blocks = own.scouted.size();
        const Size n_scouts =
            kScouts + n_blocks / kBlocksPerScout + 2 * own.shortlist.n_neighbors();
        const Size n_stripes = min(n_scouts / kLanes, min(n_blocks, kMaxRun / kLanes));
        const Limits limits = margin_.limits(own.shortlist.cutoff());
        const Floats none = spread<Floats>(kInfinity), stride = spread<Floats>(n_stripes);
        for (Size stripe = 0; stripe < n_stripes; ++stripe) {
            Floats least = none, at = spread<Floats>(stripe), where = at;
            for (Size k = stripe; k < n_blocks; k += n_stripes, at += stride) {
                where = if_less(own.scouted[k], least, at, where);
                least = min_cost(least, own.scouted[k]);
            }
            for (unsigned left = (1u << kLanes) - 1; left;) {
                const Size k = static_cast<Size>(each_lane(&where)[first_lane(left)]);
                const Floats apart = square(where - spread<Floats>(k)), one = spread<Floats>(1);
                const Passed chosen = {if_less(apart, one, least, none), first_block + k};
                hold_by_bands(own, limits, chosen);
                own.scouted[k] = if_less(apart, one, none, own.scouted[k]);
                left &= ~at_most(apart, Floats{});
            }
        }
        list_by_bridges(own, limits);
    }

    Size pass_all(Segment blocks) {
        for (Size block = blocks.first; block < blocks.stop; ++block)
            passed_[block - blocks.first] = {Floats{}, block};
        return blocks.stop - blocks.first;
    }

    Size pass_coarse(const Inquiry& own, Limits limits, Segment blocks) {
        const Floats limit = spread<Floats>(limits.coarse);
        const Short* query = own.coarse.begin();
        Size n_boxed = 0, count = 0;
        for (Size group = blocks.first / kLanes; group * kLanes < blocks.stop; ++group) {
            const unsigned live =
                at_most(index_.coarse.sum_boxes(query, group, limit, work_), limit);
            const Size stop = min(blocks.stop, (group + 1) * kLanes);
            for (Size block = max(blocks.first, group * kLanes); block < stop; ++block) {
                passed_[n_boxed].block = block;
                n_boxed += live >> (block - group * kLanes) & 1;
            }
        }
        for (Size k = 0; k < n_boxed; ++k) {
            const Size block = passed_[k].block;
            const Floats sums = index_.coarse.sum(query, block, limit, work_);
            passed_[count] = {sums, block};
            count += at_most(sums, limit) != 0;
        }
        return count;
    }

    const Outlines& outlines() const { return is_stored_ ? index_.outlines : outlines_; }

    LBENHANCED_NO_INLINE void list_passed(Inquiry& own, Limits limits, Size count) {
        for (Size k = 0; k < count; ++k) hold_by_bands(own, limits, passed_[k]);
        list_by_bridges(own, limits);
    }

    LBENHANCED_INLINE void hold_by_bands(const Inquiry& own, Limits limits, const Passed& passed) {
        const Floats limit = spread<Floats>(limits.whole);
        const BandSums bands = outlines().sum_bands(own.outline, passed.block, limit, work_);
        const Floats sums = bands.corners + bands.others;
        const Floats coarse = passed.sums + bands.others * spread<Floats>(1.0 / kCoarseRows);
        pending_.hold(own, passed.block, sums,
                      at_most(sums, limit) & at_most(coarse, spread<Floats>(limits.coarse)));
    }

    void list_by_bridges(Inquiry& own, Limits limits) {
        pending_.add_bridges(own.outline, outlines(), limits.whole);
        pending_.list(own, [margin = margin_](float sum) { return margin.cost_of(sum); });
    }

    void outline(const Tile& tile, Size block) {
        index_.load(shorts_, block);
        const Size channels = index_.train.channels;
        outlines_.shape(index_.outline_settings(), channels, n_rows_, shorts_.shortest(),
                        shorts_.length(), block, 2);
        shorts_.configure(channels, outlines_.n_bands, work_);
        outlines_.store(shorts_, block, work_);
        for (Inquiry* own : tile) outlines_.lay_out(own->shorts.begin(), own->outline);
    }

    void run_in_float32(const Tile& tile, Segment segment) {
        for (Size block = segment.first; block < segment.stop; ++block) {
            index_.load(floats_, block);
            for (Inquiry* own : tile) {
                const Floats cutoff = spread<Floats>(own->shortlist.cutoff());
                Floats bounds = {};
                if (index_.settings.n_bounds > 0)
                    bounds = bounder_.start(index_.bound(0), own->query, floats_, cutoff);
                pending_.hold(*own, block, bounds, at_most(bounds, cutoff));
                pending_.list(*own, [](float bound) { return bound; });
            }
        }
    }

    const Index& index_;
    Work& work_;
    Size n_rows_ = 0;
    SweepMargin margin_;
    bool has_outlines_ = false, is_stored_ = false, is_coarse_ = false, is_scouting_ = false;
    Bounder<Floats> bounder_;
    Batch<Floats> floats_;
    Batch<Shorts> shorts_;
    Outlines outlines_;  // Of two blocks, where the index has none for this length.
    Passed passed_[kMaxRun];
    Pending pending_;
};

}  // namespace
}  // namespace lbenhanced

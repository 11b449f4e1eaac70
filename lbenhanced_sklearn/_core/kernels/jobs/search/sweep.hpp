// The sweep: the first lower bound, on every candidate. Those that it leaves are the survivors.
//
// In 16 bits it is LB_Enhanced, behind two cheaper tests. Each runs on what the last one left:
// LB_PAA on a block's bounding box, LB_PAA on its candidates, their bands, and then their bridges.
// All the queries of a tile meet a run of blocks while it is cached.
#pragma once

#include "jobs/search/bound_by_radius.hpp"
#include "jobs/search/sweep_list.hpp"
#include "jobs/stages/seeds.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Every Interval here is one of blocks.
class Sweep {
public:
    Sweep(const Index& index, Counter counter, Work& work)
        : index_(index),
          counter_(counter),
          work_(work),
          bounder_(index.scaler.metric, index.n_bands, work),
          list_(counter, work) {
        floats_.configure(index.train.channels, index.n_ends, work);
    }

    void open(const Tile& tile) {
        n_rows_ = tile.queries[0]->length;
        margin_ = {index_.scaler, n_rows_ * index_.train.channels, kPaaRows,
                   2 * index_.paa.n_steps};
        in_int16_ = index_.sweeps_in_int16();
        is_stored_ = in_int16_ && index_.enhanced.n_rows == n_rows_;
        has_paa_ = is_stored_ && index_.paa.n_steps > 0;
        seeds_by_paa_ = has_paa_ && !BoundByRadius::gives_seeds(index_, n_rows_) &&
                        tile.queries[0]->shortlist.can_tighten();
        for (Query* query : tile) {
            if (is_stored_) index_.enhanced.lay_out(query->scaled, query->for_enhanced);
            if (has_paa_) index_.paa.lay_out(query->for_enhanced, query->for_paa);
        }
    }

    // Whether it gave less than the first bound's start, which the cascade then runs in float32.
    bool falls_short(const Query& query) const {
        return in_int16_ && (index_.bounds[0].swept == Swept::kThreeBands ||
                             margin_.is_imprecise(query.scaled.magnitude, query.cutoff()));
    }

    // How near some blocks seem to be, from a few of them.
    float estimate(const Query& query, Interval blocks) {
        if (!has_paa_) return 0;
        Floats least = spread<Floats>(kInfinity);
        for (Size block = blocks.first; block < blocks.stop; block += kEstimateEvery) {
            least = min(least, index_.paa.sum(query.for_paa.begin(), block, least, work_));
        }
        return each_lane(&least)[least_lane(least)];
    }

    void run(const Tile& tile, Interval blocks) {
        if (tile.count == 0) return;
        if (!in_int16_) return run_in_float32(tile, blocks);
        for_each_run(tile, blocks, [&](Query& query, Limits limits, Interval run) {
            run_enhanced(query, limits, has_paa_ ? pass_by_paa(query, limits, run) : pass_all(run));
        });
    }

    // The same as `run`, in two halves. This one lists enough survivors to choose seeds from.
    void run_before_seeds(const Tile& tile, Interval blocks) {
        if (!seeds_by_paa_) return run(tile, blocks);
        const Floats no_limit = spread<Floats>(kInfinity);
        for (Query* query : tile) query->paa_sums.resize(blocks.stop - blocks.first);
        for_each_run(tile, blocks, [&](Query& query, Limits, Interval run) {
            for (Size block = run.first; block < run.stop; ++block) {
                query.paa_sums[block - blocks.first] =
                    index_.paa.sum(query.for_paa.begin(), block, no_limit, work_);
            }
        });
        for (Query* query : tile) run_on_nearest(*query, blocks.first);
    }

    // And this one sweeps the rest, with the seeds' cutoff.
    void run_after_seeds(const Tile& tile, Interval blocks) {
        if (!seeds_by_paa_) return;
        for_each_run(tile, blocks, [&](Query& query, Limits limits, Interval run) {
            const Floats* sums = query.paa_sums.begin() + (run.first - blocks.first);
            Size count = 0;
            for (Size block = run.first; block < run.stop; ++block)
                count = pass_if_within(query, limits, {*sums++, block}, count);
            run_enhanced(query, limits, count);
        });
    }

private:
    using Limits = SweepMargin::Limits;

    // A block that is still in question, with its LB_PAA. That is infinite in lanes that are not.
    struct Passed {
        Floats paa;
        Size block;

        unsigned lanes() const { return at_most(paa, spread<Floats>(FLT_MAX)); }
    };

    // What a run reads fits in the second cache. Longer runs have fewer loops to mispredict.
    static constexpr Size kRunBytes = 1 << 18, kMaxRun = SweepList::kMaxBlocks;
    // More candidates for seeds give better ones, but their bridges have no cutoff to stop at.
    static constexpr Size kForSeeds = 16, kBlocksPerOneMore = 24;
    static constexpr Size kEstimateEvery = 512 / kLanes;

    template <class Job>
    void for_each_run(const Tile& tile, Interval blocks, Job job) {
        Limits limits[kTile];
        for (int q = 0; q < tile.count; ++q) limits[q] = margin_.limits(tile.queries[q]->cutoff());
        const Size group_bytes =
            kLanes * kLanes * (index_.enhanced.n_steps + 1) * sizeof(Range<Shorts>);
        const Size size =
            is_stored_ ? kLanes * clamp<Size>(kRunBytes / group_bytes, 1, kMaxRun / kLanes) : 2;
        for (Size first = blocks.first; first < blocks.stop; first += size) {
            if (!is_stored_) build_envelopes(tile, first);
            for (int q = 0; q < tile.count; ++q)
                job(*tile.queries[q], limits[q], Interval{first, min(first + size, blocks.stop)});
        }
    }

    // Runs LB_Enhanced on the candidates with the least LB_PAA, and takes them out of `paa_sums`.
    void run_on_nearest(Query& query, Size first_block) {
        Floats* sums = query.paa_sums.begin();
        const Size n_blocks = query.paa_sums.size();
        const Size wanted =
            kForSeeds + n_blocks / kBlocksPerOneMore + 2 * query.shortlist.n_neighbors();
        const Size n_rounds = min(wanted / kLanes, min(n_blocks, kMaxRun / kLanes));
        const Limits limits = margin_.limits(query.cutoff());
        const Floats none = spread<Floats>(kInfinity), one = spread<Floats>(1);
        for (Size round = 0; round < n_rounds; ++round) {
            const LaneSeeds least =
                least_in_each_lane({round, n_blocks}, n_rounds, [=](Size k) { return sums[k]; });
            for (unsigned left = (1u << kLanes) - 1; left;) {
                const Size k = static_cast<Size>(each_lane(&least.places)[first_lane(left)]);
                const Floats apart = square(least.places - spread<Floats>(k));
                run_bands<SquaredPairs>(
                    query, limits, {if_less(apart, one, least.estimates, none), first_block + k});
                sums[k] = if_less(apart, one, none, sums[k]);
                left &= ~at_most(apart, Floats{});
            }
        }
        run_bridges(query, limits);
    }

    // These three fill `passed_`, and return how many it holds.
    Size pass_all(Interval blocks) {
        for (Size block = blocks.first; block < blocks.stop; ++block)
            passed_[block - blocks.first] = {Floats{}, block};
        return blocks.stop - blocks.first;
    }

    LBENHANCED_INLINE Size pass_if_within(const Query& query, Limits limits, const Passed& block,
                                          Size count) {
        const bool is_within = at_most(block.paa, spread<Floats>(limits.paa)) != 0;
        if (counter_.is_on() && !is_within)
            counter_.prune_lanes(query.selection(), block.block, block.lanes());
        passed_[count] = block;
        return count + is_within;
    }

    Size pass_by_paa(const Query& query, Limits limits, Interval blocks) {
        const Floats limit = spread<Floats>(limits.paa);
        const Short* means = query.for_paa.begin();
        Size n_boxes = 0, count = 0;
        for (Size group = blocks.first / kLanes; group * kLanes < blocks.stop; ++group) {
            const unsigned live = at_most(index_.paa.sum_boxes(means, group, limit, work_), limit);
            const Size first = group * kLanes, stop = min(blocks.stop, first + kLanes);
            for (Size block = max(blocks.first, first); block < stop; ++block) {
                const unsigned is_live = live >> (block - first) & 1;
                counter_.prune_lanes(query.selection(), block, is_live - 1);
                passed_[n_boxes].block = block;
                n_boxes += is_live;
            }
        }
        for (Size k = 0; k < n_boxes; ++k) {
            const Size block = passed_[k].block;
            count = pass_if_within(query, limits,
                                   {index_.paa.sum(means, block, limit, work_), block}, count);
        }
        return count;
    }

    const EnhancedInt16& enhanced() const { return is_stored_ ? index_.enhanced : built_; }

    LBENHANCED_NO_INLINE void run_enhanced(Query& query, Limits limits, Size n_passed) {
        enhanced().under_cost([&](auto cost) LBENHANCED_INLINE_LAMBDA {
            for (Size k = 0; k < n_passed; ++k)
                this->run_bands<decltype(cost)>(query, limits, passed_[k]);
        });
        run_bridges(query, limits);
    }

    template <class Cost>
    LBENHANCED_INLINE void run_bands(const Query& query, Limits limits, const Passed& passed) {
        const Floats limit = spread<Floats>(limits.enhanced);
        const BandSums bands =
            enhanced().sum_bands<Cost>(query.for_enhanced, passed.block, limit, work_);
        const Floats sums = bands.corners + bands.others;
        // LB_PAA has the corners already, and the other bands charge for rows that it leaves out.
        const Floats paa = passed.paa + bands.others * spread<Floats>(1.0 / kPaaRows);
        const unsigned live = at_most(sums, limit) & at_most(paa, spread<Floats>(limits.paa));
        if (counter_.is_on())
            counter_.prune_lanes(query.selection(), passed.block, passed.lanes() & ~live);
        list_.add(query, passed.block, sums, live);
    }

    void run_bridges(Query& query, Limits limits) {
        list_.add_bridges(query, enhanced(), limits.enhanced);
        list_.convert_sums(margin_);
        list_.move_to_survivors(query);
    }

    // For two blocks, where the index has no envelopes for this length of query.
    void build_envelopes(const Tile& tile, Size block) {
        index_.load(shorts_, block);
        built_.make_room(index_.scaler,
                         index_.enhanced_shape(n_rows_, shorts_.shortest(), shorts_.length()),
                         {block, block + 2}, work_);
        shorts_.configure(index_.train.channels, built_.n_bands, work_);
        built_.store(shorts_, block, work_);
        for (Query* query : tile) built_.lay_out(query->scaled, query->for_enhanced);
    }

    void run_in_float32(const Tile& tile, Interval blocks) {
        for (Size block = blocks.first; block < blocks.stop; ++block) {
            index_.load(floats_, block);
            for (Query* query : tile) {
                const Floats cutoff = spread<Floats>(query->cutoff());
                Floats bounds = {};
                if (index_.bounds.size() > 0)
                    bounds = bounder_.start(index_.bounds[0], query->series, floats_, cutoff);
                const unsigned live = at_most(bounds, cutoff);
                counter_.prune_lanes(query->selection(), block, ~live);
                list_.add(*query, block, bounds, live);
                list_.move_to_survivors(*query);
            }
        }
    }

    const Index& index_;
    const Counter counter_;
    Work& work_;
    Size n_rows_ = 0;
    SweepMargin margin_;
    bool in_int16_ = false, is_stored_ = false, has_paa_ = false, seeds_by_paa_ = false;
    Bounder<Floats> bounder_;
    Batch<Floats> floats_;
    Batch<Shorts> shorts_;
    EnhancedInt16 built_;
    Passed passed_[kMaxRun];
    SweepList list_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

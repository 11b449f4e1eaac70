// Nearest-neighbour search with lower bounds. Start reading here, with docs/engine.md beside it.
//
// A candidate passes the sweep, the cascade, the sieve, float32 and float64, and each stage can
// rule it out. Queries of one length go in tiles, to share reads of the index and the lanes of DTW.
// No query's answer depends on the others in its tile.
#pragma once

#include "jobs/search/scheduler.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Search {
public:
    // `counts` may be null.
    Search(const Index& index, Counts* counts, Work& work)
        : index_(index),
          work_(work),
          float64_(index.train.channels, index.metric, work),
          sweep_(index, Counter(counts), work),
          scheduler_(index, sweep_, float64_, Counter(counts), work) {}

    // Calls answer(places, tile) for each tile, once its shortlists have their neighbours. `places`
    // says which of `queries` those are.
    template <class Answer>
    void run(SeriesSet queries, const Request& request, Answer answer) {
        Buffer<Size> order;
        sort_by_length(queries, order.resize(queries.count), work_.monitor());
        for (const Size* places = order.begin(); places < order.end();) {
            const Tile tile = solve_tile(queries, {places, order.end()}, request);
            answer(places, tile);
            places += tile.count;
        }
    }

    Size n_cells() const { return scheduler_.n_cells() + float64_.n_cells(); }

private:
    // Candidates come in segments of so many blocks, so that memory is bounded. A larger one goes
    // to DTW in better order, and its survivors take more memory.
    static constexpr Size kSegmentBlocks = 8192 / kLanes;
    // Survivors of later segments wait to go to DTW together, until a query has this many.
    static constexpr Size kMaxWaiting = 1024;

    // Takes as many of the next queries as make a tile.
    Tile solve_tile(SeriesSet queries, Run<Size> places, const Request& request) {
        Tile tile;
        for (const Size place : places) {
            if (tile.count == kTile || queries.lengths[place] != queries.lengths[*places.first])
                break;
            const Shortlist::Wanted wanted = {
                series_at(queries, place), request.n_neighbors,
                request.max_distances ? request.max_distances[place] : kInfinity,
                Selection(index_, request.excluded ? request.excluded[place] : Interval{})};
            queries_[tile.count].open(index_, wanted, float64_, work_);
            tile.queries[tile.count] = &queries_[tile.count];
            ++tile.count;
        }
        part_ = {index_.n_blocks() * request.part / request.n_parts,
                 index_.n_blocks() * (request.part + 1) / request.n_parts};
        if (part_.first < part_.stop) search(tile);
        for (Query* query : tile) query->shortlist.close(request.need_distances, work_);
        float64_.flush();
        return tile;
    }

    // Each query finds a cutoff in the segment that seems nearest, and sweeps the rest with that.
    void search(const Tile& tile) {
        sweep_.open(tile);
        scheduler_.open(tile);
        const Interval segments = {part_.first / kSegmentBlocks,
                                   divide_up(part_.stop, kSegmentBlocks)};
        for (Query* query : tile) query->first_segment = nearest_segment(*query, segments);

        in_first_segments(tile, &Sweep::run_before_seeds);
        scheduler_.run_seeds(tile);
        in_first_segments(tile, &Sweep::run_after_seeds);
        scheduler_.run(tile);
        if (segments.stop - segments.first == 1) return;

        for (Size segment = segments.first; segment < segments.stop; ++segment) {
            sweep_.run(tile.where([=](Query& query) { return query.first_segment != segment; }),
                       blocks_of(segment));
            scheduler_.run(
                tile.where([=](Query& query) { return query.survivors.size() >= kMaxWaiting; }));
        }
        scheduler_.run(tile);
    }

    Interval blocks_of(Size segment) const {
        return {max(part_.first, segment * kSegmentBlocks),
                min(part_.stop, (segment + 1) * kSegmentBlocks)};
    }

    Size nearest_segment(const Query& query, Interval segments) {
        if (segments.stop - segments.first == 1) return segments.first;
        return least_in_group(
            segments, 1, [&](Size segment) { return sweep_.estimate(query, blocks_of(segment)); });
    }

    // Queries that start in the same segment sweep it together.
    void in_first_segments(Tile left, void (Sweep::*sweep)(const Tile&, Interval)) {
        while (left.count > 0) {
            const Size segment = left.queries[0]->first_segment;
            (sweep_.*sweep)(
                left.where([=](Query& query) { return query.first_segment == segment; }),
                blocks_of(segment));
            left = left.where([=](Query& query) { return query.first_segment != segment; });
        }
    }

    const Index& index_;
    Work& work_;
    Interval part_ = {};  // The blocks that this search is to cover.
    Float64Stage<Shortlist> float64_;
    Sweep sweep_;
    Scheduler scheduler_;
    Query queries_[kTile];
};

}  // namespace lbenhanced::LBENHANCED_ISA

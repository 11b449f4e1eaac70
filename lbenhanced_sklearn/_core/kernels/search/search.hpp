// Lower-bound search: sweep, visit, cascade, sieve, screen and confirm, each in the header of its
// name. docs/engine.md has the diagram.
//
// Queries of one length go in tiles, to share reads of the index and the lanes of DTW. No query's
// answer depends on the others in its tile. Candidates come in segments, so that memory is bounded.
// Each query starts with the one that seems nearest, its home, and sweeps the rest with a cutoff.
#pragma once

#include "visit.hpp"

namespace lbenhanced {
namespace {

class Search {
public:
    Search(const Index& index, Counts& counts, Work& work)
        : index_(index),
          counts_(counts),
          work_(work),
          confirm_(index.train, index.settings.metric, work),
          sweep_(index, work),
          visit_(index, sweep_, confirm_, counts, work) {}

    // Calls answer(queries, tile) for each tile, once its shortlists have their neighbours.
    template <class Answer>
    void run(SeriesSet queries, Request request, Answer answer) {
        part_ = {index_.n_blocks() * request.part / request.n_parts,
                 index_.n_blocks() * (request.part + 1) / request.n_parts};
        Buffer<Size> order;
        sort_by_length(queries, order.resize(queries.count), work_.monitor());
        Size n_pairs = 0;
        for (Size next = 0; next < queries.count;) {
            const Size *chosen = &order[next], length = queries.lengths[*chosen];
            Tile tile;
            for (; next < queries.count && tile.count < kTile &&
                   queries.lengths[order[next]] == length;
                 ++next) {
                const Size query = order[next];
                Inquiry& own = inquiries_[tile.count];
                const Shortlist::Wanted wanted = {request.n_neighbors,
                                                  request.radii ? request.radii[query] : kInfinity,
                                                  request.excluded ? request.excluded[query] : -1};
                own.open(index_, queries.values + queries.offsets[query], length, wanted, confirm_,
                         work_);
                n_pairs += count_pairs(own);
                tile.inquiries[tile.count++] = &own;
            }
            if (part_.first < part_.stop) search(tile);
            for (Inquiry* own : tile) own->shortlist.close(request.need_distances, work_);
            confirm_.flush();
            answer(chosen, tile);
        }
        for (Size stage = 1; stage < index_.settings.n_bounds; ++stage)
            n_pairs -= counts_.n_pruned[stage];
        if (index_.settings.n_bounds > 0) counts_.n_pruned[0] = n_pairs - counts_.n_dtw;
        counts_.n_cells = visit_.n_cells() + confirm_.n_cells();
        counts_.cost = work_.cost();
    }

private:
    // A larger segment is visited in better order, and its survivors take more memory.
    static constexpr Size kSegmentBlocks = 8192 / kLanes;
    // Survivors of later segments wait for one visit, until a query has this many.
    static constexpr Size kMaxWaiting = 1024;

    Segment segment(Size number) const {
        return {max(part_.first, number * kSegmentBlocks),
                min(part_.stop, (number + 1) * kSegmentBlocks)};
    }

    Size count_pairs(const Inquiry& own) const {
        const Size first = part_.first * kLanes,
                   stop = min(part_.stop * kLanes, index_.n_positions);
        return index_.count_series(first, stop) -
               (first <= own.own_position && own.own_position < stop);
    }

    void search(const Tile& tile) {
        sweep_.open(tile);
        visit_.open(tile.inquiries[0]->length);
        const Size first = part_.first / kSegmentBlocks,
                   stop = divide_up(part_.stop, kSegmentBlocks);
        for (Inquiry* own : tile) own->home = find_home(*own, first, stop);
        const auto at_home = [&](auto sweep) {
            for (Tile left = tile; left.count > 0;) {
                const Size home = left.inquiries[0]->home;
                sweep(left.where([=](Inquiry& own) { return own.home == home; }), segment(home));
                left = left.where([=](Inquiry& own) { return own.home != home; });
            }
        };
        at_home([&](const Tile& some, Segment home) { sweep_.scout(some, home); });
        visit_.seed(tile);
        at_home([&](const Tile& some, Segment home) { sweep_.finish(some, home); });
        visit_.run(tile);
        if (stop - first == 1) return;
        for (Size number = first; number < stop; ++number) {
            sweep_.run(tile.where([=](Inquiry& own) { return own.home != number; }),
                       segment(number));
            visit_.run(
                tile.where([=](Inquiry& own) { return own.survivors.size() >= kMaxWaiting; }));
        }
        visit_.run(tile);
    }

    Size find_home(const Inquiry& own, Size first, Size stop) {
        Size home = first;
        float least = kInfinity;
        for (Size number = first; stop - first > 1 && number < stop; ++number) {
            if (const float seeming = sweep_.probe(own, segment(number)); seeming < least) {
                least = seeming;
                home = number;
            }
        }
        return home;
    }

    const Index& index_;
    Counts& counts_;
    Work& work_;
    Segment part_ = {};
    Confirm<Shortlist> confirm_;
    Sweep sweep_;
    Visit visit_;
    Inquiry inquiries_[kTile];
};

void search(const void* index, SeriesSet queries, Request request, Results& results, Counts& counts,
            Monitor monitor) {
    Work work(monitor);
    Search(*static_cast<const Index*>(index), counts, work)
        .run(queries, request, [&](const Size* query, const Tile& tile) {
            for (Inquiry* own : tile) {
                const Buffer<Neighbour>& neighbours = own->shortlist.neighbours(work);
                append(results, *query++, neighbours.begin(), neighbours.size());
            }
        });
}

}  // namespace
}  // namespace lbenhanced

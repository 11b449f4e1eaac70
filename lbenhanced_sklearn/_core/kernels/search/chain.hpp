// The neighbours under every metric of a chain, for little more than the price of its last.
//
// Along a chain no distance rises: windows widen, or penalties fall. So a neighbour anywhere in it
// is, under the last metric, no further than the k-th neighbour under the first. One radius search
// finds these contenders. Bisection then splits the chain, each half with fewer contenders, until
// the neighbours and their distances are the same at both ends and so throughout.
#pragma once

#include "search.hpp"

namespace lbenhanced {
namespace {

// One query's contenders, and its neighbours at each link.
struct Contest {
    const double* series;
    Size length;
    Buffer<Neighbour> answers;  // k for the metric before the chain, and then for each in it.
    Buffer<Neighbour> stack;    // Lists of contenders, each sorted by distance at some link.
    Best measured;

    void accept(Size index, double distance) { measured.offer({distance, index}); }
};

// The queries of a tile go through the bisection together, to fill the lanes at each link.
class Bisection {
public:
    Bisection(const Index& index, Request request, Chain chain, Work& work)
        : chain_(chain),
          k_(request.n_neighbors),
          need_distances_(request.need_distances),
          confirm_(index.train, index.settings.metric, work) {}

    // The shortlists hold the contenders, with their distances under the last metric.
    void solve(SeriesSet queries, const Size* chosen, const Tile& tile, Results& results) {
        Entries entries;
        for (Inquiry* inquiry : tile) {
            const Size query = chosen[entries.count];
            Contest& own = contests_[entries.count];
            own.series = queries.values + queries.offsets[query];
            own.length = queries.lengths[query];
            own.answers.resize((chain_.count + 1) * k_);
            copy(chain_.narrower + query * k_, own, -1);
            own.stack.clear();
            entries.add(push(own, inquiry->shortlist.neighbours(), chain_.count - 1));
        }
        bisect(-1, chain_.count - 1, entries);
        for (int q = 0; q < tile.count; ++q)
            append(results, chosen[q], answer(contests_[q], 0), chain_.count * k_);
    }

private:
    // A query, and where on its stack its contenders are.
    struct Entry {
        Contest* contest;
        Size start, count;
    };

    struct Entries {
        Entry all[kTile];
        int count = 0;

        void add(Entry entry) { all[count++] = entry; }
        const Entry* begin() const { return all; }
        const Entry* end() const { return all + count; }
    };

    Neighbour* answer(const Contest& own, Size link) const { return &own.answers[(link + 1) * k_]; }
    void copy(const Neighbour* neighbours, Contest& own, Size link) const {
        std::memcpy(answer(own, link), neighbours, k_ * sizeof(Neighbour));
    }

    // Takes the contenders at a link, which begin with the neighbours there.
    Entry push(Contest& own, const Buffer<Neighbour>& sorted, Size link) const {
        if (sorted.size() < k_) throw LostNeighbours{};
        copy(sorted.begin(), own, link);
        for (const Neighbour& contender : sorted) own.stack.push(contender);
        return {&own, own.stack.size() - sorted.size(), sorted.size()};
    }

    // Fills the links between two solved ones, from the contenders at the later.
    void bisect(Size early, Size late, const Entries& entries) {
        if (late - early < 2 || entries.count == 0) return;
        const Size middle = (early + late) / 2;
        confirm_.metric = chain_.metrics[middle];
        Entries unsolved, at_middle;
        for (Entry entry : entries) {
            Contest& own = *entry.contest;
            const double limit = answer(own, early)[k_ - 1].distance;
            const Neighbour* contenders = &own.stack[entry.start];
            while (contenders[entry.count - 1].distance > limit) --entry.count;
            const bool is_unchanged =
                !std::memcmp(answer(own, early), answer(own, late), k_ * sizeof(Neighbour));
            if (is_unchanged || (entry.count == 1 && !need_distances_)) {
                for (Size link = early + 1; link < late; ++link) {
                    copy(answer(own, late), own, link);
                    if (!is_unchanged) answer(own, link)->distance = kUnconfirmed;
                }
                continue;
            }
            unsolved.add(entry);
            own.measured.reset(entry.count);
            for (Size k = 0; k < entry.count; ++k) {
                confirm_.add(own, contenders[k].index, own.series, own.length, contenders[k].index,
                             limit);
            }
        }
        confirm_.flush();
        for (const Entry& entry : unsolved)
            at_middle.add(push(*entry.contest, entry.contest->measured.sort(), middle));
        bisect(early, middle, at_middle);
        for (const Entry& entry : at_middle) entry.contest->stack.resize(entry.start);
        bisect(middle, late, unsolved);
    }

    Chain chain_;
    Size k_;
    bool need_distances_;
    Confirm<Contest> confirm_;
    Contest contests_[kTile];
};

void search_chain(const void* opaque, SeriesSet queries, Request request, Chain chain,
                  Results& results, Monitor monitor) {
    const Index& index = *static_cast<const Index*>(opaque);
    const Size k = request.n_neighbors;
    Work work(monitor);
    Buffer<double> radii;
    for (Size q = 0; q < queries.count; ++q) radii.push(chain.narrower[q * k + k - 1].distance);
    Buffer<Size> n_pruned;
    for (Size stage = 0; stage < index.settings.n_bounds; ++stage) n_pruned.push(0);
    Counts counts = {n_pruned.begin(), 0, 0, 0};

    Bisection bisection(index, request, chain, work);
    const Request contenders = {index.train.count, radii.begin(), request.excluded, true, 0, 1};
    Search(index, counts, work).run(queries, contenders, [&](const Size* chosen, const Tile& tile) {
        bisection.solve(queries, chosen, tile, results);
    });
    sort_by_query(results);
}

}  // namespace
}  // namespace lbenhanced

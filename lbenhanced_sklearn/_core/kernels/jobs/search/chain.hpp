// The neighbours under every metric of a chain, for little more than the time of its last.
//
// Along a chain no distance rises: windows widen, or penalties fall. So a neighbour anywhere in it
// is, under the last metric, no further than the k-th neighbour under the first. One radius search
// finds all such candidates. Bisection then splits the chain, each half with fewer candidates,
// until the neighbours and their distances are the same at both ends and so throughout.
#pragma once

#include "jobs/search/search.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// A series that may be a neighbour between two places of the chain, an early and a late one, with
// lower bounds on its distances at those and at the middle.
struct ChainCandidate {
    Size index;
    double at_early, at_middle, at_late;
    bool is_measured;  // At the middle. It then has its distance, unless it is too far.
    bool is_too_far;
};

// One query's candidates, and its neighbours at each place.
struct ChainQuery {
    Series series;
    Buffer<Neighbour> answers;     // k for each place.
    Buffer<ChainCandidate> stack;  // A list for each level of the bisection.
    Heap best;                     // At the middle.

    void accept(Size slot, double distance) {
        stack[slot].at_middle = distance;
        stack[slot].is_too_far = false;
        best.offer({distance, stack[slot].index});
    }
};

// The queries of a tile go through the bisection together, to fill the lanes at each place.
class Bisection {
public:
    Bisection(const Index& index, const Request& request, Chain chain, Work& work)
        : index_(index),
          work_(work),
          chain_(chain),
          k_(request.n_neighbors),
          need_distances_(request.need_distances),
          float64_(index.train.channels, index.metric, work) {}

    // The tile's shortlists hold the candidates, with their distances under the last metric.
    void solve(SeriesSet queries, const Size* chosen, const Tile& tile, Results& results) {
        const Size last = chain_.count - 1;
        Entries entries;
        for (int q = 0; q < tile.count; ++q) {
            ChainQuery& query = queries_[q];
            query.series = series_at(queries, chosen[q]);
            query.answers.resize(chain_.count * k_);
            const Neighbour* first = chain_.first_neighbours + chosen[q] * k_;
            const Buffer<Neighbour>& sorted = tile.queries[q]->shortlist.neighbours(work_);
            copy(first, query, 0);
            store(sorted, query, last);
            query.stack.clear();
            for (const Neighbour& candidate : sorted) {
                // Its own first distance if it was a neighbour then, and else the k-th.
                const Neighbour* known = first;
                while (known < first + k_ - 1 && known->index != candidate.index) ++known;
                query.stack.push(
                    {candidate.index, known->distance, 0, candidate.distance, false, false});
                work_.pass_time(work_of::kCell * k_);
            }
            entries.add({&query, {0, sorted.size()}});
        }
        bisect(0, last, entries);
        for (int q = 0; q < tile.count; ++q)
            append(results, chosen[q], answer(queries_[q], 1), last * k_);
    }

private:
    // A query, and where on its stack its candidates are.
    struct Entry {
        ChainQuery* query;
        Interval slots;
    };

    struct Entries {
        Entry all[kTile];
        int count = 0;

        void add(Entry entry) { all[count++] = entry; }
        const Entry* begin() const { return all; }
        const Entry* end() const { return all + count; }
    };

    Neighbour* answer(const ChainQuery& query, Size place) const {
        return &query.answers[place * k_];
    }
    double kth_distance(const ChainQuery& query, Size place) const {
        return answer(query, place)[k_ - 1].distance;
    }

    void copy(const Neighbour* neighbours, ChainQuery& query, Size place) const {
        std::memcpy(answer(query, place), neighbours, k_ * sizeof(Neighbour));
    }
    void store(const Buffer<Neighbour>& sorted, ChainQuery& query, Size place) const {
        if (sorted.size() < k_) throw Fault{"The search found too few neighbours."};
        copy(sorted.begin(), query, place);
    }

    // Fills the places between two solved ones.
    void bisect(Size early, Size late, const Entries& entries) {
        if (late - early < 2 || entries.count == 0) return;
        Entries unsolved;
        for (const Entry& entry : entries) {
            ChainQuery& query = *entry.query;
            const bool is_unchanged =
                !std::memcmp(answer(query, early), answer(query, late), k_ * sizeof(Neighbour));
            if (!is_unchanged && (entry.slots.stop - entry.slots.first > 1 || need_distances_)) {
                unsolved.add(entry);
                continue;
            }
            for (Size place = early + 1; place < late; ++place) {
                copy(answer(query, late), query, place);
                if (!is_unchanged) answer(query, place)->distance = kNotComputed;
            }
        }
        const Size middle = (early + late) / 2;
        solve_middle(early, middle, late, unsolved);
        bisect(early, middle,
               half_of(unsolved, [&](const ChainQuery& query, ChainCandidate& candidate) {
                   candidate.at_late = candidate.at_middle;
                   return !candidate.is_too_far && candidate.at_late <= kth_distance(query, early);
               }));
        bisect(middle, late,
               half_of(unsolved, [&](const ChainQuery& query, ChainCandidate& candidate) {
                   candidate.at_early = candidate.at_middle;
                   return candidate.at_late <= kth_distance(query, middle);
               }));
    }

    // Pushes the candidates that stay, once stays(query, candidate) has moved one of their ends.
    template <class Stays>
    static Entries half_of(const Entries& entries, Stays stays) {
        Entries half;
        for (const auto& [query, slots] : entries) {
            query->stack.resize(slots.stop);
            for (Size slot = slots.first; slot < slots.stop; ++slot) {
                ChainCandidate candidate = query->stack[slot];
                if (stays(*query, candidate)) query->stack.push(candidate);
            }
            half.add({query, {slots.stop, query->stack.size()}});
        }
        return half;
    }

    // Measures the k candidates with the lowest chords, and then any that those leave in question.
    void solve_middle(Size early, Size middle, Size late, const Entries& entries) {
        float64_.metric = chain_.metrics[middle];
        for (const auto& [query, slots] : entries) {
            const Chord chord(chain_.metrics[early], chain_.metrics[middle], chain_.metrics[late],
                              query->series.length + index_.longest, index_.train.channels);
            lowest_.reset(k_);
            for (Size slot = slots.first; slot < slots.stop; ++slot) {
                ChainCandidate& candidate = query->stack[slot];
                candidate.is_measured = candidate.is_too_far = false;
                candidate.at_middle = chord.at_middle(candidate.at_early, candidate.at_late);
                lowest_.offer({candidate.at_middle, slot});
            }
            query->best.reset(k_);
            for (const Neighbour& chosen : lowest_.all())
                measure(*query, chosen.index, kth_distance(*query, early));
        }
        float64_.flush();
        for (const auto& [query, slots] : entries) {
            for (Size slot = slots.first; slot < slots.stop; ++slot) {
                const ChainCandidate& candidate = query->stack[slot];
                if (!candidate.is_measured && candidate.at_middle <= query->best.limit())
                    measure(*query, slot, kth_distance(*query, early));
            }
        }
        float64_.flush();
        for (const Entry& entry : entries)
            store(entry.query->best.sort(work_), *entry.query, middle);
    }

    // It counts as too far, unless the float64 stage answers.
    void measure(ChainQuery& query, Size slot, double max_distance) {
        ChainCandidate& candidate = query.stack[slot];
        candidate.is_measured = candidate.is_too_far = true;
        candidate.at_middle = max_distance;
        float64_.add(query, slot, query.series, series_at(index_.train, candidate.index),
                     max_distance);
    }

    const Index& index_;
    Work& work_;
    Chain chain_;
    Size k_;
    bool need_distances_;
    Float64Stage<ChainQuery> float64_;
    Heap lowest_;  // It holds slots in place of indices.
    ChainQuery queries_[kTile];
};

}  // namespace lbenhanced::LBENHANCED_ISA

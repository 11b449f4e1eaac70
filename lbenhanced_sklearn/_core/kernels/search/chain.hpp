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

// A candidate that may be a neighbour between two links, and lower bounds on its distances there.
struct Contender {
    Size index;
    double at_early, at_middle, at_late;
    bool is_measured;  // At the middle. It then has its distance, unless it is beyond the limit.
    bool is_beyond;
};

// One query's contenders, and its neighbours at each link.
struct Contest {
    const double* series;
    Size length;
    Buffer<Neighbour> answers;  // k for each link.
    Buffer<Contender> stack;    // A list for each level of the bisection.
    Best best;

    void accept(Size slot, double distance) {
        stack[slot].at_middle = distance;
        stack[slot].is_beyond = false;
        best.offer({distance, stack[slot].index});
    }
};

// Each path's cost is linear in the toll, so the least of them is concave, and above its chords.
class Chord {
public:
    Chord(const Metric& early, const Metric& middle, const Metric& late, double n_roundings)
        : norm_(Traits::of(middle).norm) {
        const double high = Traits::of(early).toll, low = Traits::of(late).toll;
        if (high == low || early.window != late.window || early.stiffness != late.stiffness) return;
        // Each end may have rounded up, and the middle down.
        const double share = 1 - 2 * n_roundings * 0x1p-53, toll = Traits::of(middle).toll;
        of_early_ = (toll - low) / (high - low) * share;
        of_late_ = (high - toll) / (high - low) * share;
    }

    double at_middle(const Contender& own) const {
        const double cost =
            of_early_ * norm_.power(own.at_early) + of_late_ * norm_.power(own.at_late);
        return max(own.at_late, norm_.root(max(cost - DBL_MIN, 0.0)));
    }

private:
    Norm norm_;
    double of_early_ = 0, of_late_ = 0;
};

// The queries of a tile go through the bisection together, to fill the lanes at each link.
class Bisection {
public:
    Bisection(const Index& index, Request request, Chain chain, Work& work)
        : index_(index),
          work_(work),
          chain_(chain),
          k_(request.n_neighbors),
          need_distances_(request.need_distances),
          confirm_(index.train, index.settings.metric, work) {}

    // The shortlists hold the contenders, with their distances at the last link.
    void solve(SeriesSet queries, const Size* chosen, const Tile& tile, Results& results) {
        const Size last = chain_.count - 1;
        Entries entries;
        for (Inquiry* inquiry : tile) {
            const Size query = chosen[entries.count];
            Contest& own = contests_[entries.count];
            own.series = queries.values + queries.offsets[query];
            own.length = queries.lengths[query];
            own.answers.resize(chain_.count * k_);
            const Neighbour* first = chain_.first_neighbours + query * k_;
            const Buffer<Neighbour>& sorted = inquiry->shortlist.neighbours(work_);
            copy(first, own, 0);
            store(sorted, own, last);
            own.stack.clear();
            for (const Neighbour& contender : sorted) {
                const Neighbour* known = first;
                while (known < first + k_ - 1 && known->index != contender.index) ++known;
                work_.pass_time(price::kCell * k_);
                own.stack.push(
                    {contender.index, known->distance, 0, contender.distance, false, false});
            }
            entries.add({&own, 0, sorted.size()});
        }
        bisect(0, last, entries);
        for (int q = 0; q < tile.count; ++q)
            append(results, chosen[q], answer(contests_[q], 1), last * k_);
    }

private:
    // A query, and where on its stack its contenders are.
    struct Entry {
        Contest* contest;
        Size start, stop;
    };

    struct Entries {
        Entry all[kTile];
        int count = 0;

        void add(Entry entry) { all[count++] = entry; }
        const Entry* begin() const { return all; }
        const Entry* end() const { return all + count; }
    };

    Neighbour* answer(const Contest& own, Size link) const { return &own.answers[link * k_]; }
    double limit_at(const Contest& own, Size link) const {
        return answer(own, link)[k_ - 1].distance;
    }

    void copy(const Neighbour* neighbours, Contest& own, Size link) const {
        std::memcpy(answer(own, link), neighbours, k_ * sizeof(Neighbour));
    }
    void store(const Buffer<Neighbour>& sorted, Contest& own, Size link) const {
        if (sorted.size() < k_) throw LostNeighbours{};
        copy(sorted.begin(), own, link);
    }

    // Fills the links between two solved ones.
    void bisect(Size early, Size late, const Entries& entries) {
        if (late - early < 2 || entries.count == 0) return;
        Entries unsolved;
        for (const Entry& entry : entries) {
            Contest& own = *entry.contest;
            const bool is_unchanged =
                !std::memcmp(answer(own, early), answer(own, late), k_ * sizeof(Neighbour));
            if (!is_unchanged && (entry.stop - entry.start > 1 || need_distances_)) {
                unsolved.add(entry);
                continue;
            }
            for (Size link = early + 1; link < late; ++link) {
                copy(answer(own, late), own, link);
                if (!is_unchanged) answer(own, link)->distance = kUnconfirmed;
            }
        }
        const Size middle = (early + late) / 2;
        solve_middle(early, middle, late, unsolved);
        bisect(early, middle, half_of(unsolved, [&](const Contest& own, Contender& contender) {
                   contender.at_late = contender.at_middle;
                   return !contender.is_beyond && contender.at_late <= limit_at(own, early);
               }));
        bisect(middle, late, half_of(unsolved, [&](const Contest& own, Contender& contender) {
                   contender.at_early = contender.at_middle;
                   return contender.at_late <= limit_at(own, middle);
               }));
    }

    // Pushes the contenders that stay, once stays(contest, contender) has moved one of their ends.
    template <class Stays>
    static Entries half_of(const Entries& entries, Stays stays) {
        Entries half;
        for (const Entry& entry : entries) {
            Contest& own = *entry.contest;
            own.stack.resize(entry.stop);
            for (Size slot = entry.start; slot < entry.stop; ++slot) {
                Contender contender = own.stack[slot];
                if (stays(own, contender)) own.stack.push(contender);
            }
            half.add({&own, entry.stop, own.stack.size()});
        }
        return half;
    }

    // Measures the k most promising contenders, and then any that those leave in question.
    void solve_middle(Size early, Size middle, Size late, const Entries& entries) {
        confirm_.metric = chain_.metrics[middle];
        for (const Entry& entry : entries) {
            Contest& own = *entry.contest;
            const Chord chord(
                chain_.metrics[early], confirm_.metric, chain_.metrics[late],
                n_roundings(own.length + index_.longest, index_.train.channels, true));
            promising_.reset(k_);
            for (Size slot = entry.start; slot < entry.stop; ++slot) {
                Contender& contender = own.stack[slot];
                contender.is_measured = contender.is_beyond = false;
                contender.at_middle = chord.at_middle(contender);
                promising_.offer({contender.at_middle, slot});
            }
            own.best.reset(k_);
            for (const Neighbour& chosen : promising_.all())
                measure(own, chosen.index, limit_at(own, early));
        }
        confirm_.flush();
        for (const Entry& entry : entries) {
            Contest& own = *entry.contest;
            for (Size slot = entry.start; slot < entry.stop; ++slot) {
                if (!own.stack[slot].is_measured && own.stack[slot].at_middle <= own.best.limit())
                    measure(own, slot, limit_at(own, early));
            }
        }
        confirm_.flush();
        for (const Entry& entry : entries)
            store(entry.contest->best.sort(work_), *entry.contest, middle);
    }

    void measure(Contest& own, Size slot, double limit) {
        Contender& contender = own.stack[slot];
        contender.is_measured = contender.is_beyond = true;
        contender.at_middle = limit;
        confirm_.add(own, slot, own.series, own.length, contender.index, limit);
    }

    const Index& index_;
    Work& work_;
    Chain chain_;
    Size k_;
    bool need_distances_;
    Confirm<Contest> confirm_;
    Best promising_;  // It holds slots in place of indices.
    Contest contests_[kTile];
};

void search_chain(const void* opaque, SeriesSet queries, Request request, Chain chain,
                  Results& results, Monitor monitor) {
    const Index& index = *static_cast<const Index*>(opaque);
    const Size k = request.n_neighbors;
    Work work(monitor);
    Buffer<double> radii;
    for (Size q = 0; q < queries.count; ++q)
        radii.push(chain.first_neighbours[q * k + k - 1].distance);
    Buffer<Size> n_pruned;
    for (Size stage = 0; stage < index.settings.n_bounds; ++stage) n_pruned.push(0);
    Counts counts = {n_pruned.begin(), 0, 0, 0};

    Bisection bisection(index, request, chain, work);
    const Request contenders = {index.train.count, radii.begin(), request.excluded, true, 0, 1};
    Search(index, counts, work).run(queries, contenders, [&](const Size* chosen, const Tile& tile) {
        bisection.solve(queries, chosen, tile, results);
    });
}

}  // namespace
}  // namespace lbenhanced

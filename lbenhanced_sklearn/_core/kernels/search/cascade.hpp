// Cascade: takes a query's survivors through the later bounds, as DTW asks for more.
//
// Each bound has a queue of what it has passed, and runs on a full batch from the one before.
#pragma once

#include "sweep.hpp"

namespace lbenhanced {
namespace {

class Cascade {
public:
    Cascade(const Index& index, const Sweep& sweep, Counts& counts, Work& work)
        : index_(index), sweep_(sweep), counts_(counts), work_(work), bounder_(index.scaled, work) {
        batch_.configure(index.train.channels, index.n_ends, work);
    }

    // Readies up to kShortLanes candidates for DTW, and returns how many: fewer only at the end.
    int ready(Inquiry& own, int wanted) { return fill(own, own.queues.size() - 1, wanted); }

    // Calls receive(candidate) on some of those that are ready.
    template <class Receive>
    void take(Inquiry& own, int count, Receive receive) {
        Queue& queue = own.queues[own.queues.size() - 1];
        for (int k = 0; k < count; ++k) receive(queue.candidates[k]);
        remove_first(queue, count);
    }

private:
    using Queue = Inquiry::Queue;

    static void remove_first(Queue& queue, int count) {
        queue.count -= count;
        for (int k = 0; k < queue.count; ++k) {
            queue.candidates[k] = queue.candidates[count + k];
            queue.started[k] = queue.started[count + k];
        }
    }

    // Drops what the cutoff rules out from `first` on. The first bound's share is not counted here:
    // it is all that is left over.
    void drop_beaten(Inquiry& own, Size stage, int first) {
        Queue& queue = own.queues[stage];
        const float cutoff = own.shortlist.cutoff();
        int count = first;
        for (int k = first; k < queue.count; ++k) {
            if (queue.candidates[k].bound <= cutoff) {
                queue.started[count] = queue.started[k];
                queue.candidates[count++] = queue.candidates[k];
            } else if (stage > 0) {
                counts_.n_pruned[stage] += own.count_at(index_, queue.candidates[k].position);
            }
        }
        queue.count = count;
    }

    static void take_survivors(Inquiry& own, Queue& queue, int stop) {
        const float cutoff = own.shortlist.cutoff();
        const Candidate *first = own.survivors.begin(), *next = own.survivors.end();
        int count = queue.count;
        while (next > first && count < stop) {
            if ((--next)->bound > cutoff) continue;
            queue.started[count] = next->bound;
            queue.candidates[count++] = *next;
        }
        queue.count = count;
        own.survivors.resize(next - first);
    }

    int fill(Inquiry& own, Size stage, int wanted) {
        Queue& queue = own.queues[stage];
        drop_beaten(own, stage, 0);
        if (stage == 0 && (index_.settings.n_bounds == 0 ||
                           !(index_.bound(0).finish || sweep_.falls_short(own)))) {
            take_survivors(own, queue, wanted);
            return min(queue.count, wanted);
        }
        while (queue.count < wanted) {
            const int first = queue.count;
            if (stage == 0) {
                take_survivors(own, queue, first + kLanes);
            } else {
                const int count = fill(own, stage - 1, kLanes);
                Queue& earlier = own.queues[stage - 1];
                for (int k = 0; k < count; ++k) {
                    queue.started[queue.count] = earlier.started[k];
                    queue.candidates[queue.count++] = earlier.candidates[k];
                }
                remove_first(earlier, count);
            }
            if (queue.count == first) break;
            run(own, stage, queue.candidates + first, queue.started + first, queue.count - first);
            drop_beaten(own, stage, first);
        }
        return min(queue.count, wanted);
    }

    void run(Inquiry& own, Size stage, Candidate* candidates, float* starts, int count) {
        Floats started = {}, costs = {};
        if (own.shortlist.has_cutoff()) {
            batch_.clear();
            for (int lane = 0; lane < count; ++lane) {
                const Size position = candidates[lane].position;
                batch_.add(index_.floats_at(position), index_.length_at(position));
                each_lane(&started)[lane] = starts[lane];
            }
            costs = bound_batch(own, stage, started);
            work_.spend(price::kBatch / 2);
        }
        for (int lane = 0; lane < count; ++lane) {
            candidates[lane].bound = max(candidates[lane].bound, each_lane(&costs)[lane]);
            starts[lane] = each_lane(&started)[lane];
        }
    }

    // Carries on from the last bound's start, if that is this one's too.
    Floats bound_batch(Inquiry& own, Size stage, Floats& started) {
        const Bound<Floats>& bound = index_.bound(stage);
        const Floats cutoff = batch_.in_used_lanes(spread<Floats>(own.shortlist.cutoff()));
        if (!index_.equal_lengths || index_.train.channels > 1)
            return bounder_.whole(bound, own.query, batch_, cutoff);
        if (stage == 0 ? sweep_.falls_short(own) : index_.bound(stage - 1).start != bound.start) {
            started = bounder_.start(bound, own.query, batch_, cutoff);
        }
        if (!bound.finish || !at_most(started, cutoff)) return started;
        return bounder_.finish(bound, own.query, batch_, started, cutoff);
    }

    const Index& index_;
    const Sweep& sweep_;
    Counts& counts_;
    Work& work_;
    Bounder<Floats> bounder_;
    Batch<Floats> batch_;
};

}  // namespace
}  // namespace lbenhanced

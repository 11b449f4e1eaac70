// The cascade: takes a query's survivors through the later bounds, in float32, as DTW asks for
// more. The first bound's finish, if it has one, runs here too.
//
// Each bound is a stage. It has a queue of what it has passed, and runs on a full batch from the
// one before.
#pragma once

#include "jobs/search/sweep.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Cascade {
public:
    Cascade(const Index& index, const Sweep& sweep, Counter counter, Work& work)
        : index_(index),
          sweep_(sweep),
          counter_(counter),
          work_(work),
          bounder_(index.scaler.metric, index.n_bands, work) {
        batch_.configure(index.train.channels, index.n_ends, work);
    }

    // Whether there is nothing to run, so that a candidate keeps the bound that the sweep gave it.
    bool is_idle(const Query& query) const {
        return query.queues.size() == 1 && query.queues[0].count == 0 && !reruns_first(query);
    }

    // Writes the next kShortLanes candidates that pass every bound, and returns how many there
    // were: fewer only at the end. They count as reaching DTW.
    int take(Query& query, Candidate* out) {
        int count = 0;
        if (is_idle(query)) {
            count = take_survivors(query, kShortLanes, out);
        } else {
            const Size last = query.queues.size() - 1;
            count = fill(query, last, kShortLanes);
            for (int k = 0; k < count; ++k) out[k] = query.queues[last].candidates[k];
            remove_first(query.queues[last], count);
        }
        for (int k = 0; counter_.is_on() && k < count; ++k)
            counter_.reach_dtw(query.selection(), out[k].position);
        return count;
    }

private:
    static void remove_first(CascadeQueue& queue, int count) {
        queue.count -= count;
        for (int k = 0; k < queue.count; ++k) {
            queue.candidates[k] = queue.candidates[count + k];
            queue.started[k] = queue.started[count + k];
        }
    }

    // Drops what the cutoff rules out, from place `first` of a bound's queue on.
    void drop_beaten(Query& query, Size stage, int first) const {
        CascadeQueue& queue = query.queues[stage];
        const float cutoff = query.cutoff();
        int count = first;
        for (int k = first; k < queue.count; ++k) {
            if (queue.candidates[k].bound <= cutoff) {
                queue.started[count] = queue.started[k];
                queue.candidates[count++] = queue.candidates[k];
            } else {
                counter_.prune(stage, query.selection(), queue.candidates[k].position);
            }
        }
        queue.count = count;
    }

    // Whether the first bound has more to do than the sweep did.
    bool reruns_first(const Query& query) const {
        return index_.bounds.size() > 0 && (index_.bounds[0].finish || sweep_.falls_short(query));
    }

    // Takes from the end of the survivors, where the least bounds are, and returns how many.
    int take_survivors(Query& query, int wanted, Candidate* out) const {
        const float cutoff = query.cutoff();
        const Candidate *first = query.survivors.begin(), *next = query.survivors.end();
        int count = 0;
        while (next > first && count < wanted) {
            const bool is_within = (--next)->bound <= cutoff;
            if (counter_.is_on() && !is_within)
                counter_.prune(0, query.selection(), next->position);
            out[count] = *next;
            count += is_within;
        }
        query.survivors.resize(next - first);
        return count;
    }

    // The same, until the first bound's queue has `stop`.
    void queue_survivors(Query& query, int stop) const {
        CascadeQueue& queue = query.queues[0];
        const int first = queue.count;
        queue.count += take_survivors(query, stop - first, queue.candidates + first);
        for (int k = first; k < queue.count; ++k) queue.started[k] = queue.candidates[k].bound;
    }

    // Fills a bound's queue, and returns how many of the `wanted` it has.
    int fill(Query& query, Size stage, int wanted) {
        CascadeQueue& queue = query.queues[stage];
        drop_beaten(query, stage, 0);
        if (stage == 0 && !reruns_first(query)) {
            queue_survivors(query, wanted);
            return min(queue.count, wanted);
        }
        while (queue.count < wanted) {
            const int first = queue.count;
            if (stage == 0) {
                queue_survivors(query, first + kLanes);
            } else {
                const int count = fill(query, stage - 1, kLanes);
                CascadeQueue& earlier = query.queues[stage - 1];
                for (int k = 0; k < count; ++k) {
                    queue.started[queue.count] = earlier.started[k];
                    queue.candidates[queue.count++] = earlier.candidates[k];
                }
                remove_first(earlier, count);
            }
            if (queue.count == first) break;
            run(query, stage, first);
            drop_beaten(query, stage, first);
        }
        return min(queue.count, wanted);
    }

    // Runs a bound on its queue, from place `first` on.
    void run(Query& query, Size stage, int first) {
        CascadeQueue& queue = query.queues[stage];
        Floats started = {}, values = {};
        if (query.shortlist.has_cutoff()) {
            batch_.clear();
            for (int k = first; k < queue.count; ++k) {
                const Size position = queue.candidates[k].position;
                batch_.add(index_.floats_at(position), index_.length_at(position));
                each_lane(&started)[k - first] = queue.started[k];
            }
            values = bound_batch(query, stage, started);
            work_.add(work_of::kBatch / 2);
        }
        for (int k = first; k < queue.count; ++k) {
            queue.candidates[k].bound =
                max(queue.candidates[k].bound, each_lane(&values)[k - first]);
            queue.started[k] = each_lane(&started)[k - first];
        }
    }

    // Carries on from the last bound's start, if that is this one's too.
    Floats bound_batch(Query& query, Size stage, Floats& started) {
        const Bound<Floats>& bound = index_.bounds[stage];
        const Floats cutoff = batch_.in_used_lanes(spread<Floats>(query.cutoff()));
        if (!index_.equal_lengths || index_.train.channels > 1)
            return bounder_.whole(bound, query.series, batch_, cutoff);
        if (stage == 0 ? sweep_.falls_short(query)
                       : index_.bounds[stage - 1].start != bound.start) {
            started = bounder_.start(bound, query.series, batch_, cutoff);
        }
        if (!bound.finish || !at_most(started, cutoff)) return started;
        return bounder_.finish(bound, query.series, batch_, started, cutoff);
    }

    const Index& index_;
    const Sweep& sweep_;
    const Counter counter_;
    Work& work_;
    Bounder<Floats> bounder_;
    Batch<Floats> batch_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

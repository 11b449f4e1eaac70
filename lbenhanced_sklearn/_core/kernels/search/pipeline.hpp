// Takes survivors through the rest of the cascade and then DTW.
//
// Each stage has a queue and runs when it can fill its lanes, so it sees only what the last left.
#pragma once

#include "shortlist.hpp"

namespace lbenhanced {
namespace {

struct Candidate {
    float started;  // The value of the last bound's start.
    Size position;
};

class Pipeline {
public:
    Pipeline(const Index& index, Bounder<Floats>& bounder, Counts& counts, Work& work)
        : index_(index), bounder_(bounder), counts_(counts), work_(work), warper_(work) {
        batch_.configure(index.train.channels, index.n_ends, work);
        // Stage k runs bound k, and the last stage DTW. The sweep has started bound 0.
        n_bounds_ = index.cascade.count;
        first_stage_ = n_bounds_ > 0 && !index.bound(0).finish;
        queues_.resize(n_bounds_ + 1);
        for (Queue& queue : queues_) queue.count = 0;
    }

    void push(Shortlist& shortlist, Candidate candidate) {
        enqueue(shortlist, shortlist.has_cutoff() ? first_stage_ : n_bounds_, candidate);
    }

    void flush(Shortlist& shortlist) {
        for (Size stage = first_stage_; stage <= n_bounds_; ++stage) {
            if (queues_[stage].count > 0) run(shortlist, stage);
        }
    }

    Size n_cells() const { return warper_.n_cells(); }

private:
    // A guess in a band this many times narrower is cheap, and still close.
    static constexpr Size kGuessNarrowing = 16;

    struct Queue {
        int count;
        Candidate candidates[kLanes];
    };

    void enqueue(Shortlist& shortlist, Size stage, Candidate candidate) {
        Queue& queue = queues_[stage];
        queue.candidates[queue.count++] = candidate;
        if (queue.count == kLanes) run(shortlist, stage);
    }

    void run(Shortlist& shortlist, Size stage) {
        Queue& queue = queues_[stage];
        const int count = queue.count;
        queue.count = 0;
        batch_.clear();
        for (int lane = 0; lane < count; ++lane)
            index_.add_to(batch_, queue.candidates[lane].position);
        if (stage == n_bounds_) {
            warp(shortlist, queue.candidates);
        } else {
            bound(shortlist, stage, queue.candidates);
        }
    }

    void warp(Shortlist& shortlist, const Candidate* candidates) {
        if (!shortlist.has_cutoff()) guess_cutoff(shortlist);
        const Floats costs = warper_.costs(shortlist.query, batch_, index_.metric,
                                           shortlist.cutoff(), shortlist.has_cutoff());
        counts_.n_dtw += batch_.count();
        for (int lane = 0; lane < batch_.count(); ++lane) {
            shortlist.offer(index_.index_at(candidates[lane].position), each_lane(&costs)[lane]);
        }
    }

    // A path in a much narrower band is cheap to find, and the best path costs no more. That repays
    // itself only if the cutoff then trims a wide band.
    void guess_cutoff(Shortlist& shortlist) {
        const Size window = min(index_.metric.window, shortlist.query.length());
        if (window < max(kGuessNarrowing, shortlist.query.length() / 5) ||
            batch_.count() < shortlist.n_neighbors())
            return;
        const Metric narrow = {window / kGuessNarrowing, index_.metric.independent};
        const Floats costs = warper_.costs(shortlist.query, batch_, narrow, FLT_MAX, false);
        guesses_.reset(shortlist.n_neighbors());
        for (int lane = 0; lane < batch_.count(); ++lane)
            guesses_.offer({each_lane(&costs)[lane], lane});
        shortlist.cap(static_cast<float>(guesses_.limit()));
    }

    void bound(Shortlist& shortlist, Size stage, const Candidate* candidates) {
        const Bound<Floats>& bound = index_.bound(stage);
        const int count = batch_.count();
        const Floats cutoff = batch_.in_used_lanes(shortlist.cutoff());
        Floats started = {}, costs;
        if (index_.equal_lengths && index_.train.channels == 1) {
            if (stage == 0 || index_.bound(stage - 1).start == bound.start) {
                for (int lane = 0; lane < count; ++lane) {
                    each_lane(&started)[lane] = candidates[lane].started;
                }
            } else {
                started = bounder_.start(bound, shortlist.query, batch_, cutoff);
            }
            costs = bound.finish && at_most(started, cutoff)
                        ? bounder_.finish(bound, shortlist.query, batch_, started, cutoff)
                        : started;
        } else {
            costs = bounder_.whole(bound, shortlist.query, batch_, cutoff);
        }
        work_.spend(price::kBatch / 2);
        for (int lane = 0; lane < count; ++lane) {
            if (each_lane(&costs)[lane] > shortlist.cutoff()) {
                ++counts_.n_pruned[stage];
            } else {
                enqueue(shortlist, stage + 1,
                        {each_lane(&started)[lane], candidates[lane].position});
            }
        }
    }

    const Index& index_;
    Bounder<Floats>& bounder_;
    Counts& counts_;
    Work& work_;
    Warper<Floats> warper_;
    Batch<Floats> batch_;
    Best guesses_;
    Size n_bounds_, first_stage_;
    Buffer<Queue> queues_;
};

}  // namespace
}  // namespace lbenhanced

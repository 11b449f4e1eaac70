// One query's cutoff, and the candidates that may be among its neighbours.
//
// Float32 totals set the cutoff, through the margin. Float64 waits until the end, when usually just
// the neighbours themselves are left. Under a measure with weights float32 gives only lower bounds,
// and there the best candidates go to float64 at once, to set the cutoff.
#pragma once

#include "exact/float32.hpp"
#include "jobs/search/selection.hpp"
#include "jobs/stages/float64_stage.hpp"
#include "jobs/stages/heap.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// A candidate is *promising* if its total is under this share of the cutoff, and so would tighten
// it.
constexpr float kPromisingShare = 0.97f;

// A training series on its way to being a neighbour, or to being ruled out.
struct Candidate {
    float bound;  // The greatest lower bound on its float32 total so far, and at last that total.
    std::uint32_t position;
};

// Copies those that are within the cutoff, and returns how many. `out` may be `candidates`.
inline Size keep_within(float cutoff, const Candidate* candidates, Size count, Candidate* out) {
    Size kept = 0;
    for (Size k = 0; k < count; ++k) {
        const Candidate candidate = candidates[k];
        out[kept] = candidate;
        kept += candidate.bound <= cutoff;
    }
    return kept;
}

class Shortlist {
public:
    struct Wanted {
        Series query;
        Size n_neighbors;
        double max_distance;
        Selection selection;
    };

    void open(const Index& index, const Wanted& wanted, const Margin& margin,
              Float64Stage<Shortlist>& float64) {
        index_ = &index;
        wanted_ = wanted;
        margin_ = &margin;
        float64_ = &float64;
        float32_best_.reset(wanted.n_neighbors);
        float64_best_.reset(wanted.n_neighbors);
        waiting_.clear();
        needs_float64_ = wanted.max_distance < kInfinity || margin.has_weights();
        min_distance_ = 0;
        max_distance_ = wanted.max_distance;
        cutoff_ = margin.cutoff_for(max_distance_);
    }

    // No candidate is nearer than this, to the last bit.
    void set_min_distance(double distance) { min_distance_ = distance; }

    // No neighbour has a float32 bound or total above this.
    float cutoff() const { return cutoff_; }
    bool has_cutoff() const { return cutoff_ < FLT_MAX; }

    const Selection& selection() const { return wanted_.selection; }
    Size n_neighbors() const { return wanted_.n_neighbors; }
    // Not if every series within the greatest distance is wanted.
    bool can_tighten() const { return n_neighbors() < selection().size(); }
    // Float32 must be able to rule some out, and among more than float64 takes in one batch.
    bool gains_by_float32() const {
        return margin_->is_finite() && (can_tighten() || has_cutoff()) &&
               index_->n_positions > kWidth<Doubles>;
    }

    // Takes a candidate whose `bound` is its float32 total.
    void offer_total(Candidate candidate) {
        offer_copies(float32_best_, candidate.position, candidate.bound);
        tighten(margin_->furthest(static_cast<float>(float32_best_.limit())));
        hold(candidate);
    }

    // Takes one that went round float32.
    void offer_bound(Candidate candidate) {
        needs_float64_ = true;
        hold(candidate);
    }

    // Where float32 totals cannot tighten the cutoff, sends the best of them to float64, which can.
    // Returns whether there were any.
    bool send_promising() {
        if (!margin_->has_weights() || !can_tighten()) return false;
        const Size count = waiting_.size();
        send_to_float64(min<double>(float32_best_.limit(), kPromisingShare * cutoff_));
        return waiting_.size() < count;
    }

    // The float64 stage answers here.
    void accept(Size position, double distance) {
        offer_copies(float64_best_, position, distance);
        tighten(float64_best_.limit());
    }

    // Once the float64 stage has been flushed after this, `neighbours` has them, nearest first.
    void close(bool need_distances, Work& work) {
        drop_beaten();
        needs_float64_ = needs_float64_ || need_distances ||
                         waiting_.size() != float32_best_.size() ||
                         !is_well_separated(float32_best_.sort(work));
        if (needs_float64_) send_to_float64();
    }

    const Buffer<Neighbour>& neighbours(Work& work) {
        if (needs_float64_) return float64_best_.sort(work);
        for (Neighbour& neighbour : float32_best_.all()) neighbour.distance = kNotComputed;
        return float32_best_.all();
    }

private:
    // Near-ties that may wait. When there are more, only float64 can tighten the cutoff.
    static constexpr Size kSpareCandidates = 64;

    void tighten(double distance) {
        if (distance >= max_distance_) return;
        max_distance_ = distance;
        cutoff_ = margin_->cutoff_for(distance);
    }

    void offer_copies(Heap& best, Size position, double value) const {
        for (const Size index : index_->copies_at(position)) {
            if (selection().holds(index) && !best.offer({value, index})) return;
        }
    }

    void hold(Candidate candidate) {
        waiting_.push(candidate);
        if (waiting_.size() < 2 * n_neighbors() + kSpareCandidates) return;
        drop_beaten();
        if (waiting_.size() < n_neighbors() + kSpareCandidates / 2) return;
        needs_float64_ = true;
        send_to_float64();
    }

    void drop_beaten() {
        waiting_.resize(keep_within(cutoff_, waiting_.begin(), waiting_.size(), waiting_.begin()));
    }

    // Those whose bound is above `most` go on waiting.
    void send_to_float64(double most = kInfinity) {
        Size kept = 0;
        for (const Candidate candidate : waiting_) {
            if (candidate.bound > most) {
                waiting_[kept++] = candidate;
                continue;
            }
            const Size index = index_->index_at(candidate.position);
            if (candidate.bound > cutoff_ || !float64_best_.admits({min_distance_, index}))
                continue;
            float64_->add(*this, candidate.position, wanted_.query, series_at(index_->train, index),
                          max_distance_);
        }
        waiting_.resize(kept);
    }

    // Whether float64 is certain to put these in the same order.
    bool is_well_separated(const Buffer<Neighbour>& sorted) const {
        for (Size k = 1; k < sorted.size(); ++k) {
            const double furthest = margin_->furthest(static_cast<float>(sorted[k - 1].distance));
            if (sorted[k].distance <= margin_->cutoff_for(furthest)) return false;
        }
        return true;
    }

    const Index* index_ = nullptr;
    Wanted wanted_ = {};
    const Margin* margin_ = nullptr;
    Float64Stage<Shortlist>* float64_ = nullptr;
    bool needs_float64_ = false;
    double min_distance_ = 0, max_distance_ = 0;  // No neighbour is nearer, or further.
    float cutoff_ = 0;
    Heap float32_best_;          // It holds float32 totals in place of distances.
    Buffer<Candidate> waiting_;  // For float64.
    Heap float64_best_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

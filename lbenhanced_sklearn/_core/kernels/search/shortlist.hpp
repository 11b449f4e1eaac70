// One query's cutoff, and the candidates that may be among its neighbours.
//
// Screened costs set the cutoff, through the margin. Float64 waits until the end, when usually just
// the neighbours themselves are left.
#pragma once

#include "best.hpp"
#include "confirm.hpp"
#include "index.hpp"

namespace lbenhanced {
namespace {

// Nearer the cutoff than this share of it, a candidate would hardly tighten it.
constexpr float kPromisingShare = 0.97f;

class Shortlist {
public:
    struct Wanted {
        Size n_neighbors;
        double radius;
        Size excluded;  // A training index, or -1.
    };

    void open(const Index& index, const double* series, Size length, Margin margin, Wanted wanted,
              Confirm<Shortlist>& confirm) {
        index_ = &index;
        series_ = series;
        length_ = length;
        margin_ = margin;
        wanted_ = wanted;
        confirm_ = &confirm;
        screened_.reset(wanted.n_neighbors);
        confirmed_.reset(wanted.n_neighbors);
        pending_.clear();
        floor_ = 0;
        needs_float64_ = wanted.radius < kInfinity || margin.is_one_sided();
        limit_ = wanted.radius;
        cutoff_ = margin.cutoff_for(limit_);
    }

    // No candidate is nearer than this, to the last bit.
    void set_floor(double distance) { floor_ = distance; }

    // No neighbour has a float32 bound or cost above this.
    float cutoff() const { return cutoff_; }
    bool has_cutoff() const { return cutoff_ < FLT_MAX; }

    Size n_neighbors() const { return wanted_.n_neighbors; }
    // Not if every series within the radius is wanted.
    bool can_tighten() const {
        return n_neighbors() < index_->train.count - (wanted_.excluded >= 0);
    }
    // Float32 must be able to rule some out, and among more than float64 takes in one batch.
    bool should_screen() const {
        return margin_.is_finite() && (can_tighten() || has_cutoff()) &&
               index_->n_positions > kWidth<Doubles>;
    }

    void offer(Size position, float cost) {
        if (cost > cutoff_) return;
        offer_copies(screened_, position, cost);
        tighten(margin_.furthest(static_cast<float>(screened_.limit())));
        hold(position, cost);
    }

    // Takes a candidate that has not been screened, with a lower bound on its cost.
    void offer_unscreened(Size position, float bound) {
        needs_float64_ = true;
        hold(position, bound);
    }

    // Where float32 costs cannot tighten the cutoff, sends the best of them to float64, which can.
    // Returns whether there were any.
    bool confirm_promising() {
        if (!margin_.is_one_sided() || !can_tighten()) return false;
        const double promising = min<double>(screened_.limit(), kPromisingShare * cutoff_);
        const Size count = pending_.size();
        send_pending(promising);
        return pending_.size() < count;
    }

    void accept(Size position, double distance) {
        offer_copies(confirmed_, position, distance);
        tighten(confirmed_.limit());
    }

    // Once Confirm has been flushed after this, `neighbours` has them, nearest first.
    void close(bool need_distances, Work& work) {
        drop_beaten();
        needs_float64_ = needs_float64_ || need_distances || pending_.size() != screened_.size() ||
                         !is_well_separated(screened_.sort(work));
        if (needs_float64_) send_pending();
    }

    const Buffer<Neighbour>& neighbours(Work& work) {
        if (needs_float64_) return confirmed_.sort(work);
        for (Neighbour& neighbour : screened_.all()) neighbour.distance = kUnconfirmed;
        return screened_.all();
    }

private:
    // Near-ties that may wait. When there are more, only float64 can tighten the cutoff.
    static constexpr Size kSpareCandidates = 64;

    void tighten(double distance) {
        if (distance >= limit_) return;
        limit_ = distance;
        cutoff_ = margin_.cutoff_for(distance);
    }

    void offer_copies(Best& best, Size position, double value) const {
        for (const Size index : index_->copies_at(position)) {
            if (index != wanted_.excluded && !best.offer({value, index})) return;
        }
    }

    void hold(Size position, float cost) {
        pending_.push({cost, position});
        if (pending_.size() < 2 * n_neighbors() + kSpareCandidates) return;
        drop_beaten();
        if (pending_.size() < n_neighbors() + kSpareCandidates / 2) return;
        needs_float64_ = true;
        send_pending();
    }

    void drop_beaten() {
        Size kept = 0;
        for (const Neighbour& candidate : pending_) {
            if (candidate.distance <= cutoff_) pending_[kept++] = candidate;
        }
        pending_.resize(kept);
    }

    // Those that cost more than `most` stay.
    void send_pending(double most = kInfinity) {
        Size kept = 0;
        for (const Neighbour candidate : pending_) {
            if (candidate.distance > most) {
                pending_[kept++] = candidate;
                continue;
            }
            const Size index = index_->index_at(candidate.index);
            if (candidate.distance > cutoff_ || !confirmed_.admits({floor_, index})) continue;
            confirm_->add(*this, candidate.index, series_, length_, index, limit_);
        }
        pending_.resize(kept);
    }

    // Whether float64 is certain to put these in the same order.
    bool is_well_separated(const Buffer<Neighbour>& sorted) const {
        for (Size k = 1; k < sorted.size(); ++k) {
            const double furthest = margin_.furthest(static_cast<float>(sorted[k - 1].distance));
            if (sorted[k].distance <= margin_.cutoff_for(furthest)) return false;
        }
        return true;
    }

    const Index* index_ = nullptr;
    const double* series_ = nullptr;
    Size length_ = 0;
    Margin margin_;
    Wanted wanted_ = {};
    Confirm<Shortlist>* confirm_ = nullptr;
    bool needs_float64_ = false;
    double floor_ = 0, limit_ = 0;  // No neighbour is nearer, or further.
    float cutoff_ = 0;
    Best screened_;              // It holds float32 costs in place of distances.
    Buffer<Neighbour> pending_;  // So does this, and positions in place of indices.
    Best confirmed_;
};

}  // namespace
}  // namespace lbenhanced

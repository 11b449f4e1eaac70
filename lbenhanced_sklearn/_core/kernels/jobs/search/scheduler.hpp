// Decides which survivors go on to DTW when: the seeds first, then roughly from the least bound up.
//
// The queries of a tile take turns, and share batches. Each sends candidates through the cascade,
// the tighter bounds and the sieve until one passes that would tighten its cutoff, and then waits
// for float32.
#pragma once

#include "jobs/search/cascade.hpp"
#include "jobs/search/coarse_stage.hpp"
#include "jobs/search/second_pass_stage.hpp"
#include "jobs/search/sieve_stage.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Scheduler {
public:
    Scheduler(const Index& index, const Sweep& sweep, Float64Stage<Shortlist>& float64,
              Counter counter, Work& work)
        : index_(index),
          counter_(counter),
          work_(work),
          ordering_(index, work),
          by_radius_(index, counter, work),
          cascade_(index, sweep, counter, work),
          second_pass_(index, work),
          coarse_(index, work),
          float32_(index, work),
          sieve_(index, float32_, work),
          float64_(float64) {}

    void open(const Tile& tile) {
        float32_.open(tile);
        sieve_.open(tile);
        const Size n_rows = tile.queries[0]->length;
        const bool has_tighter_bounds = !are_tighter_bounds_weak(n_rows);
        has_second_pass_ = has_tighter_bounds && second_pass_.serves(n_rows);
        has_coarse_ = has_tighter_bounds && coarse_.serves(n_rows);
        // A few queries have several seeds each already.
        wants_second_seeds_ = has_second_pass_ && (has_coarse_ || 2 * tile.count > kLanes);
    }

    // Sends a few survivors straight to float32: enough for a cutoff, and to fill the lanes.
    void run_seeds(const Tile& tile) {
        const Size start = work_.total();
        for (int q = 0; q < tile.count; ++q) {
            Query& query = *tile.queries[q];
            if (!query.shortlist.can_tighten()) continue;
            const Size count = query.survivors.size();
            // One alone is too often unlucky, unless a second round follows.
            const Size share = max(share_of_lanes(tile, q), wants_second_seeds_ ? 1 : 2);
            const Size n_seeds = min(count, max(share, query.shortlist.n_neighbors()));
            const float* estimates = n_seeds < count ? estimate_survivors(query) : nullptr;
            send_seeds(query, query.survivors, n_seeds, estimates, true);
        }
        flush_float32(tile);
        work_of_tables_ += work_.total() - start;
    }

    // Leaves no survivor.
    void run(const Tile& tile) {
        for (Query* query : tile) order_survivors(*query);
        counted_until_ = work_.total();
        if (wants_second_seeds_) run_second_seeds(tile);
        wants_second_seeds_ = false;
        for (Tile busy = tile; busy.count > 0;) {
            for (Query* query : busy) send_to_sieve(*query);
            sieve_.flush();
            const Tile sieved = busy.where([](Query& query) { return query.sieved.size() > 0; });
            for (int q = 0; q < sieved.count; ++q)
                send_to_float32(*sieved.queries[q], max(2, share_of_lanes(sieved, q)));
            flush_float32(busy);
            busy = busy.where(
                [](Query& query) { return query.has_unsent() || query.sieved.size() > 0; });
        }
        work_of_tables_ += work_.total() - counted_until_;
    }

    Size n_cells() const { return sieve_.n_cells() + float32_.n_cells(); }

private:
    static constexpr Size kMaxSieved = 2 * kLanes;
    // The second pass takes the survivors in shares, each this many times all those before it. A
    // larger share goes to DTW in better order, and a smaller one meets a tighter cutoff.
    static constexpr Size kGrowth = 3, kLeastShare = 32;

    // Query q's part when a tile divides the lanes of float32.
    static int share_of_lanes(const Tile& tile, int q) { return (kLanes + q) / tile.count; }

    // Both let a path warp for free, which says little where warping is dear and may go far.
    bool are_tighter_bounds_weak(Size n_rows) const {
        const Traits& traits = index_.scaler.traits;
        return traits.allows(kCellBounds) && traits.allows(kDearWarping) &&
               BoundByRadius::is_wide(index_, n_rows);
    }

    // Chooses by their bounds, if there are no estimates. The cascade counts those that it passes.
    void send_seeds(Query& query, Buffer<Candidate>& candidates, Size n_seeds,
                    const float* estimates, bool counts_them) {
        const auto estimate_at = [&](Size slot) {
            return estimates ? estimates[slot] : candidates[slot].bound;
        };
        for (Size group = 0; group < n_seeds; ++group) {
            Candidate& seed =
                candidates[least_in_group({group, candidates.size()}, n_seeds, estimate_at)];
            if (seed.bound > query.cutoff()) continue;
            if (counts_them) counter_.reach_dtw(query.selection(), seed.position);
            ++n_tables_;
            float32_.add(query, seed);
            seed.bound = kInfinity;
        }
    }

    // Something better than their bounds to choose seeds by, or null.
    const float* estimate_survivors(Query& query) {
        if (BoundByRadius::gives_seeds(index_, query.length)) return by_radius_.at_radius_0(query);
        // The others are only for the few that LB_PAA has chosen.
        const Size count = query.survivors.size();
        if (!has_second_pass_ || count > SecondPassStage::kMost || 2 * count > index_.n_positions)
            return nullptr;
        if (BoundByRadius::is_wide(index_, query.length)) return by_radius_.at_radius_0(query);
        Candidate raised[SecondPassStage::kMost];
        for (Size k = 0; k < count; ++k) raised[k] = query.survivors[k];
        second_pass_.raise(query, raised, static_cast<int>(count), true, kInfinity);
        for (Size k = 0; k < count; ++k) estimates_[k] = raised[k].bound;
        return estimates_;
    }

    // The least of the tighter bounds is often the neighbour's, which must go to float32 anyway.
    void run_second_seeds(const Tile& tile) {
        for (int q = 0; q < tile.count; ++q) {
            Query& query = *tile.queries[q];
            if (!query.shortlist.can_tighten()) continue;
            take_from_cascade(query);
            const Size n_seeds = min<Size>(query.passed.size(), max(share_of_lanes(tile, q), 1));
            send_seeds(query, query.passed, n_seeds, nullptr, false);
        }
        flush_float32(tile);
    }

    void flush_float32(const Tile& tile) {
        float32_.flush();
        bool has_sent = false;
        for (Query* query : tile) has_sent |= query->shortlist.send_promising();
        if (has_sent) float64_.flush();
    }

    // Goes on until some await float32, or all are sent.
    void send_to_sieve(Query& query) {
        while (query.has_unsent() && !query.has_promising && query.sieved.size() < kMaxSieved) {
            if (query.passed.size() == 0) take_from_cascade(query);
            const Size left = max<Size>(0, query.passed.size() - kShortLanes);
            for (Size k = query.passed.size() - 1; k >= left; --k) {
                if (query.passed[k].bound > query.cutoff()) continue;
                sieve_.add(query, query.passed[k]);
                ++n_tables_;
            }
            work_.add(work_of::kSent * (query.passed.size() - left));
            query.passed.resize(left);
            if (query.scaled.margin.has_weights()) break;  // Only float64 tightens its cutoff.
        }
    }

    // Fills the query's `passed`, which is empty, in the order of any tighter bounds.
    void take_from_cascade(Query& query) {
        work_of_tables_ += work_.total() - counted_until_;
        Buffer<Candidate>& passed = query.passed;
        const Size wanted = max<Size>(kLeastShare, query.n_taken * (1 + kGrowth));
        bool is_raised = has_coarse_;
        do {
            const Size first = passed.size();
            Candidate* taken = passed.resize(first + kShortLanes) + first;
            const bool are_swept = cascade_.is_idle(query);
            int count = cascade_.take(query, taken);
            query.n_taken += count;
            query.has_survivors = count == kShortLanes;
            if (has_second_pass_ && !second_pass_.skips(query, count, work_of_table())) {
                count = second_pass_.run(query, taken, count, are_swept);
                is_raised = true;
            }
            passed.resize(first + count);
            // In a wide table the first bound says nothing of the order, so coarse DTW takes all.
        } while (query.has_survivors && (has_coarse_ || (is_raised && query.n_taken < wanted)));
        if (has_coarse_) coarse_.run(query, work_of_table());
        if (is_raised) ordering_.run(passed, query.cutoff());
        counted_until_ = work_.total();
    }

    // The mean counted work of a candidate in DTW so far: what a bound saves by ruling one out.
    double work_of_table() const {
        return n_tables_ > 0 ? static_cast<double>(work_of_tables_) / n_tables_ : kInfinity;
    }

    // After a promising candidate the rest wait, since its total may rule them out.
    void send_to_float32(Query& query, Size share) {
        Size left = query.sieved.size();
        const Size kept = query.has_promising
                              ? max<Size>(0, left - max(share, query.shortlist.n_neighbors()))
                              : 0;
        while (left > kept) float32_.add(query, query.sieved[--left]);
        query.sieved.resize(left);
        query.has_promising = false;
    }

    void order_survivors(Query& query) {
        by_radius_.prune(query);
        const float cutoff = query.cutoff();
        for (Size k = 0; counter_.is_on() && k < query.survivors.size(); ++k) {
            const Candidate survivor = query.survivors[k];
            if (survivor.bound > cutoff && survivor.bound < kInfinity)
                counter_.prune(0, query.selection(), survivor.position);
        }
        ordering_.run(query.survivors, cutoff);
        query.n_taken = 0;
        query.has_survivors = query.survivors.size() > 0;
    }

    const Index& index_;
    const Counter counter_;
    Work& work_;
    Ordering ordering_;
    BoundByRadius by_radius_;
    Cascade cascade_;
    SecondPassStage second_pass_;
    CoarseStage coarse_;
    Float32Stage float32_;
    SieveStage sieve_;
    Float64Stage<Shortlist>& float64_;
    bool has_second_pass_ = false, has_coarse_ = false, wants_second_seeds_ = false;
    Size n_tables_ = 0, work_of_tables_ = 0, counted_until_ = 0;
    float estimates_[SecondPassStage::kMost];
};

}  // namespace lbenhanced::LBENHANCED_ISA

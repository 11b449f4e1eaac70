// Decides which survivors go on to DTW when: the seeds first, then roughly from the least bound up.
//
// The queries of a tile take turns, and share batches. Each sends candidates through the cascade
// and the sieve until one passes that would tighten its cutoff, and then waits for float32.
#pragma once

#include "jobs/search/cascade.hpp"
#include "jobs/search/sieve_stage.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Scheduler {
public:
    Scheduler(const Index& index, const Sweep& sweep, Float64Stage<Shortlist>& float64,
              Counter counter, Work& work)
        : index_(index),
          counter_(counter),
          work_(work),
          by_radius_(index, counter, work),
          cascade_(index, sweep, counter, work),
          float32_(index, work),
          sieve_(index, float32_, work),
          float64_(float64) {}

    void open(const Tile& tile) {
        float32_.open(tile);
        sieve_.open(tile);
    }

    // Sends a few survivors straight to float32: enough for a cutoff, and to fill the lanes.
    void run_seeds(const Tile& tile) {
        for (int q = 0; q < tile.count; ++q) {
            Query& query = *tile.queries[q];
            if (!query.shortlist.can_tighten()) continue;
            const Size count = query.survivors.size();
            const Size n_seeds =
                min(count, max<Size>(share_of_lanes(tile, q), query.shortlist.n_neighbors()));
            const float* euclidean = BoundByRadius::gives_seeds(index_, query.length)
                                         ? by_radius_.at_radius_0(query)
                                         : nullptr;
            const auto estimate_at = [&](Size slot) {
                return euclidean ? euclidean[slot] : query.survivors[slot].bound;
            };
            for (Size group = 0; group < n_seeds; ++group) {
                Candidate& seed =
                    query.survivors[least_in_group({group, count}, n_seeds, estimate_at)];
                if (seed.bound > query.cutoff()) continue;
                counter_.reach_dtw(query.selection(), seed.position);
                float32_.add(query, seed);
                seed.bound = kInfinity;
            }
        }
        flush_float32(tile);
    }

    // Leaves no survivor.
    void run(const Tile& tile) {
        for (Query* query : tile) order_survivors(*query);
        for (Tile busy = tile; busy.count > 0;) {
            for (Query* query : busy) query->is_drained = send_to_sieve(*query);
            sieve_.flush();
            const Tile sieved = busy.where([](Query& query) { return query.sieved.size() > 0; });
            for (int q = 0; q < sieved.count; ++q)
                send_to_float32(*sieved.queries[q], share_of_lanes(sieved, q));
            flush_float32(busy);
            busy = busy.where(
                [](Query& query) { return !query.is_drained || query.sieved.size() > 0; });
        }
    }

    Size n_cells() const { return sieve_.n_cells() + float32_.n_cells(); }

private:
    static constexpr Size kMaxSieved = 2 * kLanes;
    // Survivors are only sorted into buckets. With unequal lengths there are few, since within a
    // bucket they stay in order of length, and a batch of like lengths wastes fewer cells.
    static constexpr int kBuckets = 64, kBucketsIfUnequal = 2;

    // Query q's part when a tile divides the lanes of float32. One alone is too often unlucky.
    static int share_of_lanes(const Tile& tile, int q) { return max(2, (kLanes + q) / tile.count); }

    void flush_float32(const Tile& tile) {
        float32_.flush();
        bool has_sent = false;
        for (Query* query : tile) has_sent |= query->shortlist.send_promising();
        if (has_sent) float64_.flush();
    }

    // Goes on until some await float32. Returns whether all survivors are sent.
    bool send_to_sieve(Query& query) {
        while (!query.has_promising && query.sieved.size() < kMaxSieved) {
            const int count = cascade_.take(query, [&](Candidate candidate) {
                counter_.reach_dtw(query.selection(), candidate.position);
                sieve_.add(query, candidate);
            });
            work_.add(work_of::kSent * count);
            if (count < kShortLanes) return true;
            if (query.scaled.margin.has_weights()) break;  // Only float64 tightens its cutoff.
        }
        return false;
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

    // Drops those that are above the cutoff, and puts the least bounds last.
    void order_survivors(Query& query) {
        by_radius_.prune(query);
        const float cutoff = query.cutoff();
        for (Size k = 0; counter_.is_on() && k < query.survivors.size(); ++k) {
            const Candidate survivor = query.survivors[k];
            if (survivor.bound > cutoff && survivor.bound < kInfinity)
                counter_.prune(0, query.selection(), survivor.position);
        }
        Candidate* kept = kept_.resize(query.survivors.size());
        Size count = 0;
        for (const Candidate survivor : query.survivors) {
            kept[count] = survivor;
            count += survivor.bound <= cutoff;
        }
        Candidate* ordered = query.survivors.resize(count);
        if (count > kLanes) return sort_into_buckets(kept, count, ordered);
        for (Size k = 0; k < count; ++k) ordered[k] = kept[k];  // They will share a batch anyway.
    }

    void sort_into_buckets(const Candidate* candidates, Size count, Candidate* ordered) {
        std::int32_t most = 0;  // As bits, which order as the bounds do.
        for (Size k = 0; k < count; ++k)
            most = max(most, read_as<std::int32_t>(&candidates[k].bound));
        const float largest = read_as<float>(&most);
        const int n_buckets = index_.equal_lengths
                                  ? static_cast<int>(min<Size>(2 * count + 1, kBuckets))
                                  : kBucketsIfUnequal;
        const float per_unit = largest > 0x1p-100f ? (n_buckets - 0.01f) / largest : 0;
        std::uint8_t* buckets = buckets_.resize(count);
        for (Size k = 0; k < count; ++k)
            buckets[k] = static_cast<std::uint8_t>(int(candidates[k].bound * per_unit));
        Size stops[kBuckets + 1];
        stops[0] = count;
        for (int k = 1; k <= n_buckets; ++k) stops[k] = 0;
        for (Size k = 0; k < count; ++k) --stops[buckets[k] + 1];
        for (int k = 1; k < n_buckets; ++k) stops[k] += stops[k - 1];
        for (Size k = 0; k < count; ++k) ordered[--stops[buckets[k]]] = candidates[k];
        work_.add(work_of::kSurvivor * count);
    }

    const Index& index_;
    const Counter counter_;
    Work& work_;
    BoundByRadius by_radius_;
    Cascade cascade_;
    Float32Stage float32_;
    SieveStage sieve_;
    Float64Stage<Shortlist>& float64_;
    Buffer<Candidate> kept_;
    Buffer<std::uint8_t> buckets_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

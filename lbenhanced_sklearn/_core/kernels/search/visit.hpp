// Visit: sends each query's survivors on to DTW, roughly from the least bound up.
//
// The queries of a tile take turns, and share batches. Each sends candidates until the sieve finds
// one that would tighten its cutoff, and then waits for the screen.
#pragma once

#include "cascade.hpp"
#include "sieve.hpp"

namespace lbenhanced {
namespace {

class Visit {
public:
    Visit(const Index& index, const Sweep& sweep, Confirm<Shortlist>& confirm, Counts& counts,
          Work& work)
        : index_(index),
          confirm_(confirm),
          counts_(counts),
          work_(work),
          ladder_(index, work),
          cascade_(index, sweep, counts, work),
          screen_(index, work),
          sieve_(index, screen_, work) {}

    void open(Size n_rows) {
        screen_.open(n_rows);
        sieve_.open(n_rows);
    }

    // Screens the least bound, or guess, in each of a few stripes of the survivors: enough for a
    // cutoff, and to fill the lanes.
    void seed(const Tile& tile) {
        for (int q = 0; q < tile.count && tile.inquiries[q]->shortlist.can_tighten(); ++q) {
            Inquiry& own = *tile.inquiries[q];
            const Size count = own.survivors.size();
            const Size n_seeds =
                min(count, max<Size>(share_of_lanes(tile, q), own.shortlist.n_neighbors()));
            const float* guesses =
                Ladder::guesses(index_, own.length) ? ladder_.guess(own) : nullptr;
            for (Size stripe = 0; stripe < n_seeds; ++stripe) {
                std::uint64_t least = std::numeric_limits<std::uint64_t>::max();
                for (Size slot = stripe; slot < count; slot += n_seeds) {
                    const std::uint64_t bits = read_as<std::uint32_t>(
                        guesses ? guesses + slot : &own.survivors[slot].bound);
                    least = min<std::uint64_t>(least, bits << 32 | slot);
                }
                Candidate& seed = own.survivors[static_cast<std::uint32_t>(least)];
                if (seed.bound > own.shortlist.cutoff()) continue;
                counts_.n_dtw += own.count_at(index_, seed.position);
                screen_.add(own, seed);
                seed.bound = kInfinity;
            }
        }
        flush_screen(tile);
    }

    // Leaves no survivor.
    void run(const Tile& tile) {
        for (Inquiry* own : tile) order(*own);
        for (Tile busy = tile; busy.count > 0;) {
            for (Inquiry* own : busy) own->is_drained = send(*own);
            sieve_.flush();
            const Tile sieved = busy.where([](Inquiry& own) { return own.sieved.size() > 0; });
            for (int q = 0; q < sieved.count; ++q)
                promote(*sieved.inquiries[q], share_of_lanes(sieved, q));
            flush_screen(busy);
            busy =
                busy.where([](Inquiry& own) { return !own.is_drained || own.sieved.size() > 0; });
        }
    }

    Size n_cells() const { return sieve_.n_cells() + screen_.n_cells(); }

private:
    static constexpr Size kMaxSieved = 2 * kLanes;
    // Survivors are only sorted into buckets. With unequal lengths there are few, since within a
    // bucket they stay in order of length, and a batch of like lengths wastes fewer cells.
    static constexpr int kBuckets = 64, kRaggedBuckets = 2;

    // Query q's part when a tile divides the screen's lanes. One alone is too often unlucky.
    static int share_of_lanes(const Tile& tile, int q) { return max(2, (kLanes + q) / tile.count); }

    void flush_screen(const Tile& tile) {
        screen_.flush();
        bool has_sent = false;
        for (Inquiry* own : tile) has_sent |= own->shortlist.confirm_promising();
        if (has_sent) confirm_.flush();
    }

    // Sends survivors to the sieve until some await the screen. Returns whether all are sent.
    bool send(Inquiry& own) {
        while (!own.has_promising && own.sieved.size() < kMaxSieved) {
            const int count = cascade_.ready(own, kShortLanes);
            cascade_.take(own, count, [&](Candidate candidate) {
                counts_.n_dtw += own.count_at(index_, candidate.position);
                sieve_.add(own, candidate);
            });
            work_.spend(price::kSent * count);
            if (count < kShortLanes) return true;
            if (index_.traits.is_weighted) break;  // Only float64 tightens its cutoff.
        }
        return false;
    }

    // After a promising candidate the rest wait, since its cost may rule them out.
    void promote(Inquiry& own, Size share) {
        Size left = own.sieved.size();
        const Size kept =
            own.has_promising ? max<Size>(0, left - max(share, own.shortlist.n_neighbors())) : 0;
        while (left > kept) screen_.add(own, own.sieved[--left]);
        own.sieved.resize(left);
        own.has_promising = false;
    }

    // Drops the survivors that are above the cutoff, and puts the least bounds last.
    void order(Inquiry& own) {
        ladder_.rule_out(own);
        Candidate* kept = kept_.resize(own.survivors.size());
        const float cutoff = own.shortlist.cutoff();
        Size count = 0;
        std::int32_t most = 0;  // As bits, which order as the bounds do.
        for (const Candidate survivor : own.survivors) {
            kept[count] = survivor;
            count += survivor.bound <= cutoff;
        }
        if (count <= kLanes) {  // They will share a batch anyway.
            Candidate* same = own.survivors.resize(count);
            for (Size k = 0; k < count; ++k) same[k] = kept[k];
            return;
        }
        for (Size k = 0; k < count; ++k) most = max(most, read_as<std::int32_t>(&kept[k].bound));
        const float largest = read_as<float>(&most);
        work_.spend(price::kSurvivor * count);

        const int n_buckets = !index_.equal_lengths
                                  ? kRaggedBuckets
                                  : static_cast<int>(min<Size>(2 * count + 1, kBuckets));
        const float per_unit = largest > 0x1p-100f ? (n_buckets - 0.01f) / largest : 0;
        std::uint8_t* buckets = buckets_.resize(count);
        for (Size k = 0; k < count; ++k)
            buckets[k] = static_cast<std::uint8_t>(int(kept[k].bound * per_unit));
        Size stops[kBuckets + 1];
        stops[0] = count;
        for (int k = 1; k <= n_buckets; ++k) stops[k] = 0;
        for (Size k = 0; k < count; ++k) --stops[buckets[k] + 1];
        for (int k = 1; k < n_buckets; ++k) stops[k] += stops[k - 1];
        Candidate* ordered = own.survivors.resize(count);
        for (Size k = 0; k < count; ++k) ordered[--stops[buckets[k]]] = kept[k];
    }

    const Index& index_;
    Confirm<Shortlist>& confirm_;
    Counts& counts_;
    Work& work_;
    Ladder ladder_;
    Cascade cascade_;
    Screen screen_;
    Sieve sieve_;
    Buffer<Candidate> kept_;
    Buffer<std::uint8_t> buckets_;
};

}  // namespace
}  // namespace lbenhanced

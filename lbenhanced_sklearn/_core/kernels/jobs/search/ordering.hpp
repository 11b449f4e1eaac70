// Puts candidates roughly in the order of their bounds, by sorting them into buckets.
#pragma once

#include "jobs/search/shortlist.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Ordering {
public:
    Ordering(const Index& index, Work& work) : equal_lengths_(index.equal_lengths), work_(work) {}

    // Drops those that are above the cutoff, and puts the least bounds last.
    void run(Buffer<Candidate>& candidates, float cutoff) {
        const Size size = candidates.size();
        Candidate* kept = size > kLanes ? kept_.resize(size) : candidates.begin();
        const Size count = keep_within(cutoff, candidates.begin(), size, kept);
        Candidate* ordered = candidates.resize(count);
        if (count > kLanes) return sort_into_buckets(kept, count, ordered);
        for (Size k = 0; k < count; ++k) ordered[k] = kept[k];  // They will share a batch anyway.
    }

private:
    // With unequal lengths there are few buckets, since within one the candidates stay in order of
    // length, and a batch of like lengths wastes fewer cells.
    static constexpr int kBuckets = 64, kBucketsIfUnequal = 2;

    void sort_into_buckets(const Candidate* candidates, Size count, Candidate* ordered) {
        std::int32_t most = 0;  // As bits, which order as the bounds do.
        for (Size k = 0; k < count; ++k)
            most = max(most, read_as<std::int32_t>(&candidates[k].bound));
        const float largest = read_as<float>(&most);
        const int n_buckets = equal_lengths_ ? static_cast<int>(min<Size>(2 * count + 1, kBuckets))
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

    const bool equal_lengths_;
    Work& work_;
    Buffer<Candidate> kept_;
    Buffer<std::uint8_t> buckets_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

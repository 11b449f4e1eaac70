// A join's tile: a few batches of queries with consecutive starts, in float64. They share the work
// of preparing each candidate.
//
// Query number q is in lane q % kShortLanes of its batch. A lane that is not wanted holds a copy of
// one that is.
#pragma once

#include "jobs/scan/filter.hpp"
#include "jobs/scan/normalise.hpp"

namespace lbenhanced::LBENHANCED_ISA {

static_assert(kShortLanes <= kMaxJoinLanes);

class Tile {
public:
    Tile(const JoinRequest& request, Work& work)
        : request_(request),
          work_(work),
          size_(request.channels * request.length),
          max_batches_(
              clamp<Size>(kMaxValues / (kShortLanes * size_), 1, kMaxQueries / kShortLanes)) {
        values_.resize(max_batches_ * kShortLanes * size_, work);
    }

    // Takes the next queries, from the first that is wanted. Returns whether there is one.
    bool open_next() {
        const Profile& profile = request_.queries;
        const auto wants = [&](Size start) {
            return start < profile.starts.stop &&
                   profile.distances[start - profile.starts.first] >= request_.enough;
        };
        for (first_ += n_batches * kShortLanes; !wants(first_); ++first_) {
            if (first_ >= profile.starts.stop) return false;
        }
        n_batches = static_cast<int>(
            min(divide_up(profile.starts.stop - first_, kShortLanes), max_batches_));
        std::memset(wanted, 0, sizeof wanted);
        for (int query = 0; query < n_batches * kShortLanes; ++query) {
            const Size start = start_of(query);
            lengths_[query] = request_.length;
            offsets_[query] = 0;
            if (!wants(start)) continue;
            wanted[query / kShortLanes] |= 1u << query % kShortLanes;
            offsets_[query] = (start - first_) * size_;
            copy_subsequence(profile.piece, request_.channels, {start, start + request_.length},
                             request_.normalise, &values_[offsets_[query]], work_);
        }
        while (!wanted[n_batches - 1]) --n_batches;
        return true;
    }

    Size start_of(int query) const { return first_ + query; }
    bool is_wanted(int query) const {
        return wanted[query / kShortLanes] >> query % kShortLanes & 1;
    }
    SeriesSet queries() const {
        return {values_.begin(), offsets_, lengths_, n_batches * kShortLanes, request_.channels};
    }

    int n_batches = 0;
    unsigned wanted[kMaxQueries / kShortLanes];  // For each batch, a bit for each lane.

private:
    // Beyond one batch, a tile has at most so many values.
    static constexpr Size kMaxValues = Size{1} << 17;

    const JoinRequest& request_;
    Work& work_;
    const Size size_, max_batches_;
    Size first_ = request_.queries.starts.first;
    Buffer<double> values_;
    Size offsets_[kMaxQueries], lengths_[kMaxQueries];
};

}  // namespace lbenhanced::LBENHANCED_ISA

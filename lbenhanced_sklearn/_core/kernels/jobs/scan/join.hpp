// The join: each subsequence of one recording against those of another, or of the same.
//
// Lane l holds the query at t + l and the candidate at u + l, so a batch lies along a diagonal of
// the table of all pairs. Such pairs share nearly all their values, and live or die together.
#pragma once

#include "jobs/scan/join_bounds.hpp"
#include "jobs/scan/shared_table.hpp"
#include "jobs/stages/bypass.hpp"
#include "jobs/stages/float64_stage.hpp"
#include "jobs/stages/heap.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// One tile, at every offset. Its queries are numbered as it numbers them.
class Join {
public:
    Join(const JoinRequest& request, const Tile& tile, const Settings& settings, Work& work)
        : request_(request),
          tile_(tile),
          work_(work),
          m_(request.length),
          scaler_(tile.queries(), settings.metric, work.monitor()),
          group_(request.candidates.piece, is_short() ? m_ : 1, request.normalise, scaler_, work),
          subsequences_(request.candidates.piece, m_, request.normalise, scaler_, work,
                        is_short() ? kStored : 0),
          filter_(scaler_, tile.queries(), subsequences_, settings.n_bands, work),
          bounds_(scaler_, filter_, subsequences_, settings.n_bands, work),
          shared_(scaler_, tile, filter_, subsequences_, work),
          float64_(request.channels, settings.metric, work),
          widest_cutoff_(filter_.cutoff_for(request.max_distance)),
          widest_limit_(bounds_.limit_for(widest_cutoff_)) {
        values_.resize(kSlots * request.channels * m_, work);
        of_candidates_.clear(subsequences_.capacity + kShortLanes);
        of_queries_.clear(kMaxQueries);
        for (int query = 0; query < tile.queries().count; ++query) {
            const bool is_wanted = tile.is_wanted(query);
            unwanted_[query] = is_wanted ? 0 : -kInfinity;
            if (is_wanted) set(of_queries_, query, request.queries, tile.start_of(query));
        }
    }

    void run() {
        const Size beside = kShortLanes - 1, stop = reach_of(tile_.n_batches - 1).stop;
        const bool may_share = shared_.serves(request_.offsets);
        const Size step = (subsequences_.capacity - beside) / kShortLanes * kShortLanes;
        Trials trials;
        for (Size first = reach_of(0).first; first < stop; first += step) {
            const Size count = min(step, stop - first), before = work_.total();
            const Interval starts = {first, stop + beside};
            is_short() ? subsequences_.store(starts, group_) : subsequences_.open(starts);
            is_shared_ = may_share && trials.takes_stage();
            run_open(first, count);
            trials.record(is_shared_, (work_.total() - before) / count);
        }
        flush();
    }

    // The float64 stage answers here.
    void accept(Size tag, double distance) {
        const int query = tag % kMaxQueries;
        const Size start = tile_.start_of(query), candidate = tag / kMaxQueries;
        if (lower(request_.queries, start, {distance, candidate}))
            set(of_queries_, query, request_.queries, start);
        if (request_.candidates.distances) lower(request_.candidates, candidate, {distance, start});
    }

private:
    // A candidate meets each lane in turn, so it is kept once it has been normalised.
    static constexpr int kSlots = 2 * kShortLanes;
    struct Slot {
        Size start = -1, n_flushes = -1;  // When it was last used.
    };

    // A batch's candidates must be open together, and so should those of many offsets.
    static constexpr Size kStored = 5 * kShortLanes - 1;
    bool is_short() const { return m_ < 2 * kShortLanes; }

    // For each of some starts: its float32 cutoff, and the limit on its bounds in 16 bits.
    struct Thresholds {
        Buffer<float> cutoffs, limits;

        void clear(Size count) {
            std::memset(cutoffs.resize(count), 0, count * sizeof(float));
            std::memset(limits.resize(count), 0, count * sizeof(float));
        }
    };

    // The candidates that a batch's first lane meets.
    Interval reach_of(int batch) const {
        const Interval all = request_.candidates.starts;
        const Size start = tile_.start_of(batch * kShortLanes);
        return {max(start + request_.offsets.first, all.first - kShortLanes + 1),
                min(start + request_.offsets.stop, all.stop)};
    }

    static bool lower(const Profile& profile, Size start, Neighbour found) {
        const Size at = start - profile.starts.first;
        if (!precedes(found, {profile.distances[at], profile.neighbours[at]})) return false;
        profile.distances[at] = found.distance;
        profile.neighbours[at] = found.index;
        return true;
    }

    // No pair that is further apart can lower this start's profile.
    double max_distance(const Profile& profile, Size start) const {
        if (!profile.distances || start < profile.starts.first || start >= profile.starts.stop)
            return 0;
        return clamp(profile.distances[start - profile.starts.first], 0.0, request_.max_distance);
    }
    double max_distance(int query, Size candidate) const {
        return max(max_distance(request_.queries, tile_.start_of(query)),
                   max_distance(request_.candidates, candidate));
    }
    void set(Thresholds& all, Size place, const Profile& profile, Size start) const {
        const double distance = max_distance(profile, start);
        const bool is_widest = distance == request_.max_distance;
        const float cutoff = is_widest ? widest_cutoff_ : filter_.cutoff_for(distance);
        all.cutoffs[place] = cutoff;
        all.limits[place] = is_widest ? widest_limit_ : bounds_.limit_for(cutoff);
    }

    // Each batch's first lane meets `count` of the open subsequences, which start from `first`.
    void run_open(Size first, Size count) {
        bounds_.forget();
        for (Size k = 0; request_.candidates.distances && k < subsequences_.count; ++k)
            set(of_candidates_, k, request_.candidates, first + k);
        if (is_shared_)
            shared_.run(count, of_queries_.cutoffs.begin(), of_candidates_.cutoffs.begin());
        for (Size k = 0; k < count; k += kShortLanes) {
            for (int batch = 0; batch < tile_.n_batches; ++batch) {
                const Interval reach = reach_of(batch);
                const Interval some = {max(reach.first - first, k),
                                       min(min(reach.stop - first, count), k + kShortLanes)};
                if (tile_.wanted[batch] && some.first < some.stop) run(batch, first, some);
            }
        }
    }

    // The batch's first lane meets some of those.
    void run(int batch, Size first, Interval some) {
        const int query = batch * kShortLanes;
        const bool is_shared = is_shared_;
        unsigned live[kShortLanes] = {};
        for (int lane = 0; lane < kShortLanes; lane += kLanes) {
            const Floats of_queries = load_lanes<Floats>(&of_queries_.limits[query + lane]),
                         unwanted = load_lanes<Floats>(unwanted_ + query + lane);
            const float* const of_candidates = &of_candidates_.limits[lane];
            bounds_.run(query + lane, some, live, [&](Size k) LBENHANCED_INLINE_LAMBDA {
                const float too_far = is_shared ? shared_.mask(query + lane, k + lane) : 0;
                return max(of_queries, load_lanes<Floats>(of_candidates + k)) +
                       (unwanted + subsequences_.mask(k + lane) + spread<Floats>(too_far));
            });
        }
        for (Size k = some.first; k < some.stop; ++k) {
            if (const unsigned lanes = live[k % kShortLanes])
                run_tables(query, k, first + k, lanes);
            if (subsequences_.has_irregular) take_irregular(query, k, first + k);
        }
    }

    // In these two, the query and the k-th subsequence, which starts at `start`, are the first
    // lane.
    LBENHANCED_NO_INLINE void run_tables(int query, Size k, Size start, unsigned live) {
        Cutoffs cutoffs;
        for (int lane = 0; lane < kShortLanes; lane += kLanes) {
            cutoffs.halves[lane / kLanes] =
                max(load_lanes<Floats>(&of_queries_.cutoffs[query + lane]),
                    load_lanes<Floats>(&of_candidates_.cutoffs[k + lane])) +
                load_lanes<Floats>(unwanted_ + query + lane);
        }
        for (live = filter_.run(query, k, live, cutoffs); live; live &= live - 1)
            measure(query + first_lane(live), start + first_lane(live));
    }

    LBENHANCED_NO_INLINE void take_irregular(int query, Size k, Size start) {
        for (unsigned wanted = tile_.wanted[query / kShortLanes]; wanted; wanted &= wanted - 1) {
            const int lane = first_lane(wanted);
            const Subsequences::Kind kind = subsequences_.kind(k + lane);
            if (kind == Subsequences::kUnsure) measure(query + lane, start + lane);
            if (kind == Subsequences::kConstant) take_constant(query + lane, start + lane);
        }
        work_.add(work_of::kListed * kShortLanes);
    }

    void take_constant(int query, Size start) {
        const double distance = constants_[query].distance(subsequences_, start, [&] {
            return distance_of(series_at(tile_.queries(), query), candidate(start),
                               request_.channels, float64_.metric, work_);
        });
        if (distance <= max_distance(query, start)) accept(start * kMaxQueries + query, distance);
    }

    Series candidate(Size start) {
        Slot& slot = slots_[start % kSlots];
        double* const values = &values_[start % kSlots * request_.channels * m_];
        if (slot.start != start) {
            if (slot.n_flushes == n_flushes_) flush();
            copy_subsequence(request_.candidates.piece, request_.channels, {start, start + m_},
                             request_.normalise, values, work_);
        }
        slot = {start, n_flushes_};
        return {values, m_};
    }

    LBENHANCED_NO_INLINE void measure(int query, Size start) {
        const Series values = candidate(start);
        float64_.add(*this, start * kMaxQueries + query, series_at(tile_.queries(), query), values,
                     max_distance(query, start));
        if (++n_waiting_ == kWidth<Doubles>) flush();
    }

    void flush() {
        float64_.flush();
        n_waiting_ = 0;
        ++n_flushes_;
    }

    const JoinRequest& request_;
    const Tile& tile_;
    Work& work_;
    const Size m_;
    const Scaler scaler_;
    Subsequences group_, subsequences_;  // Short ones are stored, a group at a time.
    Filter<Floats> filter_;
    JoinBounds bounds_;
    SharedTable shared_;
    bool is_shared_ = false;
    Float64Stage<Join> float64_;
    const float widest_cutoff_, widest_limit_;
    Thresholds of_queries_, of_candidates_;  // A pair's are the greater of the two.
    float unwanted_[kMaxQueries];
    ConstantRun constants_[kMaxQueries];
    Slot slots_[kSlots];
    Buffer<double> values_;
    int n_waiting_ = 0;
    Size n_flushes_ = 0;
};

}  // namespace lbenhanced::LBENHANCED_ISA

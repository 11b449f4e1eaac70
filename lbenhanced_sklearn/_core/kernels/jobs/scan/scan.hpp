// The scan: finds the subsequences of a recording that match a query (Rakthanmanon et al., 2012).
// Each that the filter leaves is normalised from its raw values, and measured in float64.
#pragma once

#include "jobs/scan/filter.hpp"
#include "jobs/scan/normalise.hpp"
#include "jobs/scan/scan_bound.hpp"
#include "jobs/stages/float64_stage.hpp"
#include "jobs/stages/heap.hpp"
#include "jobs/stages/seeds.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Scan {
public:
    Scan(const ScanRequest& request, const Settings& settings, Matches& matches, Work& work)
        : request_(request),
          query_(series_at(request.query, 0)),
          matches_(matches),
          work_(work),
          m_(query_.length),
          scaler_(request.query, settings.metric, work.monitor()),
          subsequences_(request.piece, m_, request.normalise, scaler_, work),
          filter_(scaler_, request.query, subsequences_, settings.n_bands, work),
          bound_(scaler_, filter_.queries(0), subsequences_),
          float64_(scaler_.channels, settings.metric, work) {
        values_.resize((kWidth<Doubles> + 1) * scaler_.channels * m_);
        read_max_distance();
    }

    void run() {
        const Interval starts = request_.starts;
        if (max_distance_ == kInfinity) run_seeds();
        for (Size first = starts.first; first < starts.stop; first += m_) {
            read_max_distance();  // Another thread may have lowered it.
            if (max_distance_ < request_.enough) break;
            subsequences_.open({first, starts.stop});
            if (subsequences_.has_irregular) take_irregular(first);
            for (Size k = 0; k < subsequences_.count; k += kShortLanes) {
                unsigned live = bound_.run(k);
                for (live = live ? filter_.run(0, k, live, cutoffs_) : 0; live; live &= live - 1)
                    measure(first + k + first_lane(live));
            }
        }
        flush();
    }

    // The float64 stage answers here.
    void accept(Size start, double distance) { found_.push({distance, start, start + m_}); }

private:
    // For a shorter query, looking everywhere for seeds takes longer than the tables they save,
    // unless the recording has few groups.
    static constexpr Size kSeedEverywhereFrom = 1024, kMaxSeedStride = 8;
    static constexpr Size kSeeds = 32;

    // Each run of m starts is a group, and the best groups give the seeds.
    void run_seeds() {
        const Interval starts = request_.starts;
        const Size stride =
            clamp<Size>(min(kSeedEverywhereFrom, (starts.stop - starts.first) / kSeeds) / m_, 1,
                        kMaxSeedStride);
        Heap seeds;
        seeds.reset(kSeeds);
        for (Size first = starts.first; first < starts.stop; first += m_ * stride) {
            subsequences_.open({first, starts.stop});
            const LaneSeeds least = least_in_each_lane({0, subsequences_.count}, kLanes,
                                                       [&](Size k) { return bound_.estimate(k); });
            const int lane = least_lane(least.estimates);
            if (const float estimate = each_lane(&least.estimates)[lane]; estimate < kInfinity)
                seeds.offer(
                    {estimate, first + static_cast<Size>(each_lane(&least.places)[lane]) + lane});
        }
        for (const Neighbour& seed : seeds.sort(work_)) measure(seed.index);
        flush();
    }

    void take_irregular(Size first) {
        for (Size start = first; start < first + subsequences_.count; ++start) {
            const Subsequences::Kind kind = subsequences_.kind(start - first);
            if (kind == Subsequences::kUnsure) measure(start);
            if (kind != Subsequences::kConstant) continue;
            const double distance = constants_.distance(subsequences_, start, [&] {
                return distance_of(copy(start, kWidth<Doubles>), query_, scaler_.channels,
                                   float64_.metric, work_);
            });
            if (distance <= max_distance_) accept(start, distance);
        }
        if (found_.size() > 0) flush();
    }

    Series copy(Size start, int slot) {
        return copy_subsequence(request_.piece, scaler_.channels, {start, start + m_},
                                request_.normalise, &values_[slot * scaler_.channels * m_], work_);
    }

    void measure(Size start) {
        float64_.add(*this, start, copy(start, n_waiting_), query_, max_distance_);
        if (++n_waiting_ == kWidth<Doubles>) flush();
    }

    void flush() {
        float64_.flush();
        float64_.forget_queries();
        n_waiting_ = 0;
        if (found_.size() > 0) offer(matches_, found_.begin(), found_.size(), work_.monitor());
        found_.clear();
        read_max_distance();
    }

    void read_max_distance() {
        const double distance = max_distance_of(matches_);
        if (distance == max_distance_) return;
        max_distance_ = distance;
        const float cutoff = filter_.cutoff_for(distance);
        bound_.set_cutoff(cutoff);
        cutoffs_.halves[0] = cutoffs_.halves[1] = spread<Floats>(cutoff);
    }

    const ScanRequest request_;
    const Series query_;
    Matches& matches_;
    Work& work_;
    const Size m_;
    const Scaler scaler_;
    Subsequences subsequences_;
    Filter<float> filter_;
    ScanBound bound_;
    Float64Stage<Scan> float64_;
    Buffer<double> values_;  // A subsequence for each lane of float64, and a constant one.
    int n_waiting_ = 0;
    double max_distance_ = -1;
    Cutoffs cutoffs_;
    ConstantRun constants_;
    Buffer<Match> found_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

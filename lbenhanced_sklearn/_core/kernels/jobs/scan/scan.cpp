// The scan: finds the subsequences of a recording that match a query (Rakthanmanon et al., 2012).
// Each that the filter leaves is normalised from its raw values, and measured in float64.
#include "jobs/jobs.hpp"
#include "jobs/scan/filter.hpp"
#include "jobs/scan/normalise.hpp"
#include "jobs/stages/float64_stage.hpp"
#include "jobs/stages/heap.hpp"
#include "jobs/stages/seeds.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Scan {
public:
    Scan(const ScanRequest& request, const Scaler& scaler, const ScaledQuery& query,
         const Settings& settings, Matches& matches, Work& work)
        : request_(request),
          query_(series_at(request.query, 0)),
          matches_(matches),
          work_(work),
          m_(query_.length),
          size_(scaler.channels * m_),
          subsequences_(request, scaler, work),
          filter_(scaler, query, subsequences_, settings.n_bands, work),
          float64_(scaler.channels, settings.metric, work) {
        values_.resize((kWidth<Doubles> + 1) * size_);
    }

    void run() {
        const Size n_starts = request_.piece.length - m_ + 1;
        if (max_distance_ == kInfinity) run_seeds(n_starts);
        for (Size first = 0; first < n_starts; first += m_) {
            subsequences_.open(first);
            if (subsequences_.has_irregular) take_irregular(first);
            max_distance_ = max_distance_of(matches_);  // Another thread may have lowered it.
            for (Size k = 0; k < subsequences_.count; k += kShortLanes) {
                for (unsigned live = filter_.run(k, max_distance_); live; live &= live - 1)
                    measure(first + k + first_lane(live));
            }
        }
        flush();
    }

    // The float64 stage answers here.
    void accept(Size start, double distance) {
        found_.push({distance, request_.piece.origin + start, request_.piece.origin + start + m_});
    }

private:
    // For a shorter query, looking everywhere for seeds takes longer than the tables they save,
    // unless the recording has few groups.
    static constexpr Size kSeedEverywhereFrom = 1024, kMaxSeedStride = 8;
    static constexpr Size kSeeds = 32;

    // Each run of m starts is a group, and the best groups give the seeds.
    void run_seeds(Size n_starts) {
        const Size stride =
            clamp<Size>(min(kSeedEverywhereFrom, n_starts / kSeeds) / m_, 1, kMaxSeedStride);
        Heap seeds;
        seeds.reset(kSeeds);
        for (Size first = 0; first < n_starts; first += m_ * stride) {
            subsequences_.open(first);
            const LaneSeeds least = least_in_each_lane({0, subsequences_.count}, kLanes,
                                                       [&](Size k) { return filter_.estimate(k); });
            const int lane = least_lane(least.estimates);
            if (const float estimate = each_lane(&least.estimates)[lane]; estimate < kInfinity)
                seeds.offer(
                    {estimate, first + static_cast<Size>(each_lane(&least.places)[lane]) + lane});
        }
        for (const Neighbour& seed : seeds.sort(work_)) measure(seed.index);
        flush();
    }

    // Constant subsequences that follow each other are all at one distance. Normalised, all are.
    void take_irregular(Size first) {
        for (Size start = first; start < first + subsequences_.count; ++start) {
            const Subsequences::Kind kind = subsequences_.kind(start - first);
            if (kind == Subsequences::kUnsure) measure(start);
            if (kind != Subsequences::kConstant || is_excluded(start)) continue;
            if (request_.normalise ? last_constant_ < 0 : m_ == 1 || last_constant_ + 1 != start) {
                constant_distance_ = distance_of(copy(start, kWidth<Doubles>), query_,
                                                 request_.query.channels, float64_.metric, work_);
            }
            last_constant_ = start;
            if (constant_distance_ <= max_distance_) accept(start, constant_distance_);
        }
        if (found_.size() > 0) flush();
    }

    bool is_excluded(Size start) const {
        start += request_.piece.origin;
        return start >= request_.excluded.first && start < request_.excluded.stop;
    }

    Series copy(Size start, int slot) {
        double* out = &values_[slot * size_];
        for (Size channel = 0; channel < request_.query.channels; ++channel) {
            const double* values = request_.piece.values + channel * request_.piece.length + start;
            if (request_.normalise) {
                normalise(values, m_, out + channel * m_);
            } else {
                std::memcpy(out + channel * m_, values, m_ * sizeof(double));
            }
        }
        work_.add(work_of::kQueryValue * size_);
        return {out, m_};
    }

    void measure(Size start) {
        if (is_excluded(start)) return;
        float64_.add(*this, start, copy(start, n_waiting_), query_, max_distance_);
        if (++n_waiting_ == kWidth<Doubles>) flush();
    }

    void flush() {
        float64_.flush();
        float64_.forget_queries();
        n_waiting_ = 0;
        if (found_.size() > 0) offer(matches_, found_.begin(), found_.size(), work_.monitor());
        found_.clear();
        max_distance_ = max_distance_of(matches_);
    }

    const ScanRequest request_;
    const Series query_;
    Matches& matches_;
    Work& work_;
    const Size m_, size_;
    Subsequences subsequences_;
    Filter filter_;
    Float64Stage<Scan> float64_;
    Buffer<double> values_;  // A subsequence for each lane of float64, and a constant one.
    int n_waiting_ = 0;
    double max_distance_ = max_distance_of(matches_);
    Size last_constant_ = -2;
    double constant_distance_ = 0;
    Buffer<Match> found_;
};

void scan(ScanRequest request, Matches& matches, Settings settings, Monitor monitor) {
    const Series series = series_at(request.query, 0);
    const Scaler scaler(request.query, settings.metric, monitor);
    ScaledQuery query;
    query.assign(scaler, series.values, series.length, series.length);
    query.margin.allow_for_error(request.normalise ? normalised_scan_error(series.length)
                                                   : raw_scan_error(scaler, query));
    Work work(monitor);
    Scan(request, scaler, query, settings, matches, work).run();
}

}  // namespace lbenhanced::LBENHANCED_ISA

// Coarse DTW (Sakurai, Yoshikawa and Faloutsos, 2005): a lower bound from a table of runs, in 16
// bits.
//
// Both series are cut into runs of kRun steps, of which the last takes any that are over. A cell
// costs the gap between the ranges of two runs, and stands for kRun cells of the full table.
// docs/proofs.md shows why. It serves series of one length, whose channels share a path.
#pragma once

#include "dtw/ranges.hpp"
#include "series/batch.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class CoarseDtw {
public:
    static constexpr Size kRun = 8;

    CoarseDtw(const Scaler& scaler, Work& work) : scaler_(scaler), work_(work), dtw_(scaler, work) {
        batch_.configure(scaler.channels, 0, work);
    }

    // Returns whether it could rule much out at this float32 cutoff, and if so prepares for that.
    bool open(const Short* query, Size length, float cutoff) {
        length_ = length;
        n_runs_ = length / kRun;
        const Size n_terms = 2 * n_runs_ * scaler_.channels;
        if (n_terms > SieveMargin::kMaxTerms) return false;
        margin_ = {scaler_, n_terms};
        if (!margin_.serves(cutoff / kRun)) return false;
        amplification_ = margin_.amplification_for(cutoff / kRun);
        batch_.assign(query, length);
        find_ranges(rows_);
        batch_.clear();
        return true;
    }

    void add(const Short* candidate) { batch_.add(candidate, length_); }

    // Gives each candidate that was added a lower bound on its float32 total, or infinity.
    void run(float* bounds) {
        find_ranges(columns_);
        const Shorts limit = batch_.in_used_lanes(Shorts::all(amplification_.limit));
        const Size radius = divide_up(min(scaler_.metric.radius, length_), kRun);
        const Shorts totals = dtw_.totals(
            {rows_.begin(), rows_.end()}, {columns_.begin(), columns_.end()},
            Window::of(radius, n_runs_, n_runs_, n_runs_),
            {Shorts::all(amplification_.whole), Shorts::all(amplification_.fraction)}, limit);
        for (int lane = 0; lane < batch_.count(); ++lane) {
            const Short total = each_lane(&totals)[lane];
            bounds[lane] = total > amplification_.limit
                               ? float(kInfinity)
                               : kRun * margin_.bound_from(total, amplification_);
        }
        batch_.clear();
    }

private:
    // By run, and then by channel.
    void find_ranges(Buffer<Range<Shorts>>& ranges) {
        const Size channels = scaler_.channels;
        Range<Shorts>* out = ranges.resize(n_runs_ * channels, work_);
        for (Size channel = 0; channel < channels; ++channel) {
            const Shorts* values = batch_.values(channel);
            for (Size run = 0; run < n_runs_; ++run, values += kRun) {
                Range<Shorts> range = {values[0], values[0]};
                const Size count = run + 1 < n_runs_ ? kRun : length_ - run * kRun;
                for (Size t = 1; t < count; ++t) range = merge(range, {values[t], values[t]});
                out[run * channels + channel] = range;
            }
        }
        work_.add(work_of::kCell * channels * length_);
    }

    const Scaler& scaler_;
    Work& work_;
    DtwOfRanges dtw_;
    Size length_ = 0, n_runs_ = 0;
    SieveMargin margin_;
    Amplification amplification_ = {};
    Batch<Shorts> batch_;
    Buffer<Range<Shorts>> rows_, columns_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

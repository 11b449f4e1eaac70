// Coarse DTW (Sakurai, Yoshikawa and Faloutsos, 2005): a lower bound from a table of runs, in 16
// bits.
//
// Both series are cut into runs of kRun steps, of which the last takes any that are over. A cell
// costs the gap between the ranges of two runs, and stands for kRun cells of the full table.
// docs/proofs.md shows why. It serves series of one length, whose channels share a path.
#pragma once

#include "bounds/terms_int16.hpp"
#include "dtw/amplifier.hpp"
#include "series/batch.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class CoarseDtw {
public:
    static constexpr Size kRun = 8;

    CoarseDtw(const Scaler& scaler, Work& work) : scaler_(scaler), work_(work) {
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
        const Shorts totals =
            scaler_.traits.norm.is_absolute ? fill<Absolute>(limit) : fill<Squared>(limit);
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

    // Row by row, over the columns that are live in some lane.
    template <class Cost>
    LBENHANCED_NO_INLINE Shorts fill(const Shorts limit) {
        const Size n = n_runs_, channels = scaler_.channels;
        const Window window =
            Window::of(divide_up(min(scaler_.metric.radius, length_), kRun), n, n, n);
        const Amplifier<Shorts>::Factor amplify = {Shorts::all(amplification_.whole),
                                                   Shorts::all(amplification_.fraction)};
        const Shorts barred = Shorts::all(kShortMax);
        const Range<Shorts>* const b = columns_.begin();
        Shorts* const row = row_.resize(n + 2) + 1;
        row[-1] = Shorts{};
        Span live = {-1, -1};
        for (Size i = 0; i < n; ++i) {
            const Range<Shorts>*const a = &rows_[i * channels], first_channel = *a;
            const auto cost_at = [&](Size j, Size n_channels) LBENHANCED_INLINE_LAMBDA {
                return cost_over<Cost>(n_channels, [&](Size k) LBENHANCED_INLINE_LAMBDA {
                    return amplify(short_gap(k > 0 ? a[k] : first_channel, b[j * n_channels + k]));
                });
            };
            const Size first = max(live.first, window.first_column(i));
            const Size last = window.last_column(i, n), last_reached = min(last, live.last + 1);
            row[live.last + 1] = barred;
            Shorts diagonal = row[first - 1], left = barred;
            Size j = first;
            const auto fill_below = [&](Size n_channels) LBENHANCED_INLINE_LAMBDA {
                for (; j <= last_reached; ++j) {
                    const Shorts before = min(diagonal, row[j]);
                    diagonal = row[j];
                    row[j] = left = min(before, left) + cost_at(j, n_channels);
                }
            };
            channels == 1 ? fill_below(1) : fill_below(channels);
            for (; j <= last && at_most(left, limit); ++j) row[j] = left += cost_at(j, channels);
            work_.add(work_of::kCoarseRow + work_of::kCoarseCell * channels * (j - first));

            live = {first, j - 1};
            while (live.first <= live.last && !at_most(row[live.first], limit)) ++live.first;
            if (live.first > live.last) return barred;
            while (!at_most(row[live.last], limit)) --live.last;
            row[live.first - 1] = barred;
        }
        return live.last == n - 1 ? row[n - 1] : barred;
    }

    const Scaler& scaler_;
    Work& work_;
    Size length_ = 0, n_runs_ = 0;
    SieveMargin margin_;
    Amplification amplification_ = {};
    Batch<Shorts> batch_;
    Buffer<Range<Shorts>> rows_, columns_;
    Buffer<Shorts> row_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

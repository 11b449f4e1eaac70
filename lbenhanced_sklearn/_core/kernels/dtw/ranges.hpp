// DTW between two sequences of ranges, in 16 bits: a cell costs the gap between its two. So no
// series within those ranges have a lesser total. The channels share a path.
#pragma once

#include "bounds/terms_int16.hpp"
#include "dtw/amplifier.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class DtwOfRanges {
public:
    // By step, and then by channel.
    using Ranges = Run<Range<Shorts>>;

    DtwOfRanges(const Scaler& scaler, Work& work) : scaler_(scaler), work_(work) {}

    // A lane within its limit gets its total, and any other a greater one.
    Shorts totals(Ranges rows, Ranges columns, Window window, Amplifier<Shorts>::Factor amplify,
                  Shorts limit) {
        return scaler_.traits.norm.is_absolute
                   ? fill<Absolute>(rows, columns, window, amplify, limit)
                   : fill<Squared>(rows, columns, window, amplify, limit);
    }

private:
    // Row by row, over the columns that are live in some lane.
    template <class Cost>
    LBENHANCED_NO_INLINE Shorts fill(Ranges rows, Ranges columns, const Window window,
                                     const Amplifier<Shorts>::Factor amplify, const Shorts limit) {
        const Size channels = scaler_.channels, n = (columns.stop - columns.first) / channels;
        const Shorts barred = Shorts::all(kShortMax);
        const Range<Shorts>*a = rows.first, *const b = columns.first;
        Shorts* const row = row_.resize(n + 2) + 1;
        row[-1] = Shorts{};
        Span live = {-1, -1};
        for (Size i = 0; a < rows.stop; ++i, a += channels) {
            const Range<Shorts> first_channel = *a;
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
    Buffer<Shorts> row_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

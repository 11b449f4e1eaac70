// LB_Webb (Webb and Petitjean, 2021): what columns must pay beyond LB_Keogh, without a projection.
// Its correction is defined for equal lengths only.
#pragma once

#include "bounds/corner_paths.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Lanes>
Lanes add_webb_correction(Lanes cost, const Pair<Lanes>& pair, Size end_rows, const Lanes& cutoff) {
    if (!pair.equal_lengths()) return cost;
    const Size channel = pair.channel, radius = pair.window.highest;
    const Size stop = pair.a.length() - end_rows;
    const auto* a = pair.a.values(channel);
    const Lanes* b = pair.b.values(channel);
    const auto around_a = pair.envelope_of_a();
    const auto around_b = pair.envelope_of_b();
    const auto* nested_a = pair.a.nested_envelope(channel, pair.window);
    const auto* nested_b = pair.b.nested_envelope(channel, pair.window);
    const auto all = [](auto value) { return spread<Lanes>(value); };

    // The last rows that keep the columns near them from being free above, and free below.
    Lanes blocked_above = all(-kInfinity), blocked_below = blocked_above;
    Size i = end_rows, j = end_rows;
    for (; j < stop && at_most(cost, cutoff); ++j) {
        for (; i < stop && i <= j + radius; ++i) {
            const Range<Lanes>& range = around_b[i];
            blocked_above =
                if_less(all(max(a[i], nested_a[i].lower)), range.lower, all(i), blocked_above);
            blocked_below =
                if_less(range.upper, all(min(a[i], nested_a[i].upper)), all(i), blocked_below);
        }
        const Lanes first_row = all(max<Size>(0, j - radius));
        const Lanes lower = all(around_a[j].lower), upper = all(around_a[j].upper);
        // How far b lies beyond the query's envelope, and how much of that a row may have paid.
        const auto unpaid = [&](Lanes beyond, Lanes paid, Lanes blocked) {
            beyond = max(beyond, Lanes{});
            const Lanes rest = max(square(beyond) - square(paid), Lanes{});
            return if_less(blocked, first_row, square(beyond),
                           if_less(paid, Lanes{}, Lanes{}, rest));
        };
        cost += unpaid(b[j] - upper, nested_b[j].upper - upper, blocked_above) +
                unpaid(lower - b[j], lower - nested_b[j].lower, blocked_below);
    }
    pair.work.add(work_of::kCorrection * (j - end_rows));
    return cost;
}

template <class Lanes>
Lanes finish_webb(const Pair<Lanes>& pair, Lanes started, const Lanes& cutoff) {
    return add_webb_correction(started, pair, corner_rows(pair), cutoff);
}

template <class Lanes>
Lanes finish_enhanced_webb(const Pair<Lanes>& pair, Lanes enhanced, const Lanes& cutoff) {
    return add_webb_correction(enhanced, pair, bands_per_end(pair), cutoff);
}

}  // namespace lbenhanced::LBENHANCED_ISA

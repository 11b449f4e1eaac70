// LB_Keogh (Keogh and Ratanamahatana, 2005): each row pays at least its distance to the envelope.
#pragma once

#include "bounds/pair.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Adds the rows from `start` up to `stop` to `paid`, each by add_row(sum, row).
template <class Lanes, class AddRow>
LBENHANCED_INLINE Lanes add_rows(const Lanes& paid, AddRow add_row, Size start, Size stop,
                                 const Lanes& cutoff, Work& work) {
    constexpr int kSums = 4;  // Four vectors hide the latency of an addition.
    Lanes cost = paid;
    Size i = start;
    while (i + kSums <= stop && at_most(cost, cutoff)) {
        Lanes sums[kSums] = {cost};
        for (const Size pause = min(i + kStepsPerCheck, stop); i + kSums <= pause; i += kSums) {
            LBENHANCED_UNROLL
            for (int k = 0; k < kSums; ++k) {
                sums[k] = add_row(sums[k], i + k);
            }
        }
        cost = sums[0];
        LBENHANCED_UNROLL
        for (int k = 1; k < kSums; ++k) cost += sums[k];
    }
    if (i + kSums > stop) {
        for (; i < stop; ++i) cost = add_row(cost, i);
    }
    work.add(work_of::kKeogh * (i - start));
    return cost;
}

// Adds the cost of the excess of values[start .. stop) over the envelope.
template <class Cost = Squared, class Lanes, class Values, class Limit>
LBENHANCED_INLINE Lanes add_excess(const Lanes& paid, Values values, Envelope<Limit> envelope,
                                   Size start, Size stop, const Lanes& cutoff, Work& work) {
    const auto add_row = [=](Lanes sum, Size i) LBENHANCED_INLINE_LAMBDA {
        return Cost::add(sum, excess<Lanes>(values[i], envelope[i]));
    };
    return add_rows(paid, add_row, start, stop, cutoff, work);
}

// A row is entered by a match, which pays its excess in all channels, or by deleting its value.
template <class M, class Lanes, class AnyPair>
Lanes add_excess_or_deletions(Lanes paid, const AnyPair& pair, Size start, Size stop,
                              const Lanes& cutoff) {
    const Size n = pair.a.length();
    const auto* a = pair.a.values(pair.channel);
    Lanes* matches = pair.scratch.projection.resize(n, pair.work);
    for (Size k = 0; k < pair.channels; ++k) {
        const auto envelope = pair.b.envelope(pair.channel + k, pair.window, n);
        for (Size i = start; i < stop; ++i) {
            const Lanes cost = M::Cost::of(excess<Lanes>(a[k * n + i], envelope[i]));
            matches[i] = k > 0 ? matches[i] + cost : cost;
        }
        pair.work.add(work_of::kKeogh * (stop - start));
    }
    if (start == 0) paid += matches[start++];
    const auto add_row = [&](Lanes sum, Size i) LBENHANCED_INLINE_LAMBDA {
        return sum + min(matches[i], spread<Lanes>(least_deletion<M>(pair, a + i, a + i - 1, n)));
    };
    return add_rows(paid, add_row, start, stop, cutoff, pair.work);
}

// Adds Keogh's terms for all rows but `end_rows` at each end.
template <class M = Dtw<Squared>, class Lanes, class Rows, class Columns>
LBENHANCED_INLINE Lanes add_keogh_bridge(const Lanes& cost, const Pair<Lanes, Rows, Columns>& pair,
                                         Size end_rows, const Lanes& cutoff) {
    if (!at_most(cost, cutoff)) return cost;
    const Size stop = pair.a.shortest() - end_rows;
    if constexpr (kAllows<M, kDeletionBounds>) {
        return add_excess_or_deletions<M>(cost, pair, end_rows, stop, cutoff);
    } else {
        return add_excess<typename M::Cost>(cost, pair.a.values(pair.channel), pair.envelope_of_b(),
                                            end_rows, stop, cutoff, pair.work);
    }
}

template <class M = Dtw<Squared>, class Lanes>
Lanes lb_keogh(const Pair<Lanes>& pair, const Lanes& cutoff) {
    return add_keogh_bridge<M>(Lanes{}, pair, 0, cutoff);
}

}  // namespace lbenhanced::LBENHANCED_ISA

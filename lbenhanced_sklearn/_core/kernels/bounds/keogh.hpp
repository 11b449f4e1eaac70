// LB_Keogh (Keogh and Ratanamahatana, 2005): each row pays at least its distance to the envelope.
#pragma once

#include "pair.hpp"

namespace lbenhanced {
namespace {

// Adds to `cost` the squared excess of values[start .. stop) over the envelope.
template <class Lanes, class Value, class Limit>
LBENHANCED_INLINE Lanes add_excess(Lanes cost, const Value* values, Envelope<Limit> envelope,
                                   Size start, Size stop, Lanes cutoff, Work& work) {
    Size i = start;
    while (i + 4 <= stop && at_most(cost, cutoff)) {
        Lanes sums[4] = {cost};  // Four, to hide the latency of an addition.
        for (const Size pause = min(i + kStepsPerCheck, stop); i + 4 <= pause; i += 4) {
            LBENHANCED_UNROLL
            for (int k = 0; k < 4; ++k) {
                sums[k] = add_square(sums[k], excess<Lanes>(values[i + k], envelope[i + k]));
            }
        }
        cost = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }
    if (i + 4 > stop) {
        for (; i < stop; ++i) cost = add_square(cost, excess<Lanes>(values[i], envelope[i]));
    }
    work.spend(price::kKeogh * (i - start));
    return cost;
}

// Adds Keogh's terms for all rows but `margin` at each end.
template <class Lanes, class Rows, class Columns>
Lanes add_keogh_bridge(Lanes cost, const Pair<Lanes, Rows, Columns>& pair, Size margin,
                       Lanes cutoff) {
    if (!at_most(cost, cutoff)) return cost;
    return add_excess(cost, pair.a.values(pair.channel), pair.envelope_of_b(), margin,
                      pair.a.shortest() - margin, cutoff, pair.work);
}

template <class Lanes>
Lanes lb_keogh(const Pair<Lanes>& pair, Lanes cutoff) {
    return add_keogh_bridge(Lanes{}, pair, 0, cutoff);
}

}  // namespace
}  // namespace lbenhanced

// LB_Petitjean (Webb and Petitjean, 2021): LB_Improved, tightened with the query's own envelope.
// Its correction is defined for equal lengths only.
#pragma once

#include "bounds/corner_paths.hpp"
#include "bounds/improved.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Lanes>
Lanes finish_petitjean(const Pair<Lanes>& pair, Lanes cost, const Lanes& cutoff) {
    if (!pair.equal_lengths()) return cost;
    const Size end_rows = corner_rows(pair);
    const Lanes* b = pair.b.values(pair.channel);
    const auto around_a = pair.envelope_of_a();
    const Envelope<Lanes> around_p = projection_envelope(pair, end_rows);
    // With b `beyond` the projection's envelope, and that envelope `between` beyond the query's,
    // the column pays (beyond + between)^2 - between^2.
    const auto unpaid = [](Lanes beyond, Lanes between) {
        beyond = max(beyond, Lanes{});
        between = max(between, Lanes{});
        return beyond * (beyond + between + between);
    };
    Size j = end_rows;
    for (; j < pair.a.length() - end_rows && at_most(cost, cutoff); ++j) {
        const Range<Lanes>& p = around_p[j];
        cost += unpaid(b[j] - p.upper, p.upper - spread<Lanes>(around_a[j].upper)) +
                unpaid(p.lower - b[j], spread<Lanes>(around_a[j].lower) - p.lower);
    }
    pair.work.add(work_of::kCorrection / 2 * (j - end_rows));
    return cost;
}

}  // namespace lbenhanced::LBENHANCED_ISA

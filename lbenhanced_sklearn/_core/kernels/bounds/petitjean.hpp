// LB_Petitjean (Webb and Petitjean, 2021): LB_Improved, tightened with the query's own envelope.
// Its correction is defined for equal lengths only.
#pragma once

#include "corner_paths.hpp"
#include "improved.hpp"

namespace lbenhanced {
namespace {

template <class Lanes>
Lanes finish_petitjean(const Pair<Lanes>& pair, Lanes cost, const Lanes& cutoff) {
    if (!pair.equal_lengths()) return cost;
    const Size margin = corner_margin(pair);
    const Lanes* b = pair.b.values(pair.channel);
    const auto around_a = pair.envelope_of_a();
    const Envelope<Lanes> around_p = projection_envelope(pair, margin);
    // With b `beyond` the projection's envelope, and that envelope `gap` beyond the query's, the
    // column owes (beyond + gap)^2 - gap^2.
    const auto owed = [](Lanes beyond, Lanes gap) {
        beyond = max(beyond, Lanes{});
        gap = max(gap, Lanes{});
        return beyond * (beyond + gap + gap);
    };
    Size j = margin;
    for (; j < pair.a.length() - margin && at_most(cost, cutoff); ++j) {
        const Range<Lanes>& p = around_p[j];
        cost += owed(b[j] - p.upper, p.upper - spread<Lanes>(around_a[j].upper)) +
                owed(p.lower - b[j], spread<Lanes>(around_a[j].lower) - p.lower);
    }
    pair.work.spend(price::kCorrection / 2 * (j - margin));
    return cost;
}

}  // namespace
}  // namespace lbenhanced

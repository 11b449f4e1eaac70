// LB_New (Shen, Chen, Keogh and Jin, 2018): both corners, and the cheapest cell of each other row.
#pragma once

#include "bounds/keogh.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// The envelope never overstates a row's cheapest cell, so this bounds LB_New itself.
template <class Lanes>
Lanes start_new(const Pair<Lanes>& pair, const Lanes& cutoff) {
    return add_keogh_bridge(corner_cells(pair), pair, 1, cutoff);
}

// Lanes cannot share a binary search in a sorted window, so each row is scanned.
template <class Lanes>
Lanes finish_new(const Pair<Lanes>& pair, Lanes, const Lanes& cutoff) {
    const auto* a = pair.a.values(pair.channel);
    const Lanes* b = pair.b.values(pair.channel);
    Lanes cost = corner_cells(pair);
    for (Size i = 1; i < pair.a.length() - 1 && at_most(cost, cutoff); ++i) {
        const Size first = pair.window.first_column(i);
        const Size last = pair.window.last_column(i, pair.b.length());
        Lanes even = cell<Lanes>(a[i], b[last]), odd = even;
        for (Size j = first; j < last; j += 2) {
            even = min_cost(even, cell<Lanes>(a[i], b[j]));
            odd = min_cost(odd, cell<Lanes>(a[i], b[j + 1]));
        }
        cost += min_cost(even, odd);
        pair.work.add(work_of::kNewCell * (last - first + 4));
    }
    return cost;
}

}  // namespace lbenhanced::LBENHANCED_ISA

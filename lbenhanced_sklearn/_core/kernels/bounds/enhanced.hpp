// LB_Enhanced (Tan, Petitjean and Webb, 2019, Algorithm 1).
//
// It differs from the printed algorithm in two ways. Series of length 1 have no bands, so their one
// cell counts once. The bands prune above the cutoff, not at it, so a tie can still win on index.
#pragma once

#include "bounds/bands.hpp"
#include "bounds/keogh.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Line 2: the two ends must not overlap.
template <class AnyPair>
Size bands_per_end(const AnyPair& pair) {
    return min(pair.n_bands, pair.shortest() / 2);
}

template <class M = Dtw<Squared>, class Lanes, class Rows, class Columns>
Lanes lb_enhanced(const Pair<Lanes, Rows, Columns>& pair, const Lanes& cutoff) {
    const Size count = bands_per_end(pair);
    // Lines 1 and 3 to 11: the left and right bands.
    const Lanes bands =
        sum_bands<M>(pair, End::kLeft, count) + sum_bands<M>(pair, End::kRight, count);
    // Lines 12 to 15: LB_Keogh bridges them, unless they have pruned already.
    return add_keogh_bridge<M>(bands, pair, count, cutoff);
}

}  // namespace lbenhanced::LBENHANCED_ISA

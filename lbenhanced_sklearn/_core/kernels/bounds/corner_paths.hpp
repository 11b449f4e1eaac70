// The start of LB_Webb and LB_Petitjean (Webb and Petitjean, 2021): the cheapest three links at
// each end, bridged by LB_Keogh.
#pragma once

#include "bounds/enhanced.hpp"

namespace lbenhanced::LBENHANCED_ISA {

constexpr Size kCornerLinks = 3;

template <class Lanes>
Size corner_rows(const Pair<Lanes>& pair) {
    return pair.a.length() >= 2 * kCornerLinks && pair.window.highest >= 1 ? kCornerLinks : 0;
}

template <class Lanes, class A, class B>
Lanes cheapest_start(A a, B b, Size radius) {
    const auto c = [=](int i, int j) LBENHANCED_INLINE_LAMBDA { return cell<Lanes>(a[i], b[j]); };
    Lanes least = c(1, 1) + min(c(2, 2), min(c(1, 2), c(2, 1)));
    least = min(least, min(c(0, 1) + c(1, 2), c(1, 0) + c(2, 1)));
    if (radius >= 2) least = min(least, min(c(0, 1) + c(0, 2), c(1, 0) + c(2, 0)));
    return c(0, 0) + least;
}

// Corner paths are defined for equal lengths; elsewhere three bands take their place.
template <class Lanes>
Lanes start_corner_paths(const Pair<Lanes>& pair, const Lanes& cutoff) {
    if (!pair.equal_lengths()) {
        Pair<Lanes> with_three_bands = pair;
        with_three_bands.n_bands = kCornerLinks;
        return lb_enhanced(with_three_bands, cutoff);
    }
    const Size channel = pair.channel, radius = pair.window.highest, end_rows = corner_rows(pair);
    Lanes ends = {};
    if (end_rows > 0) {
        ends = cheapest_start<Lanes>(pair.a.head(channel), pair.b.head(channel), radius) +
               cheapest_start<Lanes>(pair.a.tail(channel), pair.b.tail(channel), radius);
        pair.work.add(work_of::kBandCell * 2 * kCornerLinks * kCornerLinks);
    }
    return add_keogh_bridge(ends, pair, end_rows, cutoff);
}

}  // namespace lbenhanced::LBENHANCED_ISA

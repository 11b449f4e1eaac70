// LB_Kim (Kim, Park and Chu, 2001): the first, last, least and greatest values.
#pragma once

#include "bounds/pair.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// The original: the largest of the four features.
template <class Lanes>
Lanes lb_kim_max(const Pair<Lanes>& pair, const Lanes&) {
    const Size channel = pair.channel;
    const auto& a = pair.a.extremes(channel).range;
    const auto& b = pair.b.extremes(channel).range;
    return max(max(cell<Lanes>(pair.a.head(channel)[0], pair.b.head(channel)[0]),
                   cell<Lanes>(pair.a.tail(channel)[0], pair.b.tail(channel)[0])),
               max(cell<Lanes>(a.lower, b.lower), cell<Lanes>(a.upper, b.upper)));
}

// Their sum, without an extreme that a corner may have counted already.
template <class Lanes>
Lanes lb_kim(const Pair<Lanes>& pair, const Lanes&) {
    const auto& a = pair.a.extremes(pair.channel);
    const auto& b = pair.b.extremes(pair.channel);
    const Lanes use_minima =
        spread<Lanes>(a.is_interior.lower) * spread<Lanes>(b.is_interior.lower);
    const Lanes use_maxima =
        spread<Lanes>(a.is_interior.upper) * spread<Lanes>(b.is_interior.upper);
    return corner_cells(pair) + use_minima * cell<Lanes>(a.range.lower, b.range.lower) +
           use_maxima * cell<Lanes>(a.range.upper, b.range.upper);
}

}  // namespace lbenhanced::LBENHANCED_ISA

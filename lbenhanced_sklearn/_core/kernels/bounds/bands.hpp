// The elastic bands (Tan, Petitjean and Webb, 2019, Theorem 1).
//
// Band i holds the allowed cells with max(row, column) = i. Every path crosses every band.
#pragma once

#include "pair.hpp"

namespace lbenhanced {
namespace {

// The sum of the cheapest cell in each of the first `count` bands. On reversed series these are the
// right bands, since reversing both leaves the allowed cells as they are.
template <class Lanes, class A, class B>
LBENHANCED_INLINE Lanes sum_bands(const A* a, const B* b, Size count, Band band, Work& work) {
    Lanes cost = {};
    for (Size i = 0; i < count; ++i) {
        const Size first_column = band.first_column(i);
        const Size first_row = band.transposed().first_column(i);
        Lanes least = cell<Lanes>(a[i], b[i]);
        for (Size j = first_column; j < i; ++j) least = min_cost(least, cell<Lanes>(a[i], b[j]));
        for (Size j = first_row; j < i; ++j) least = min_cost(least, cell<Lanes>(a[j], b[i]));
        cost += least;
        work.spend(price::kBandCell * (2 * i + 1 - first_column - first_row));
    }
    return cost;
}

template <class Lanes>
Lanes lb_left_bands(const Pair<Lanes>& pair, Lanes) {
    return sum_bands<Lanes>(pair.a.head(pair.channel), pair.b.head(pair.channel),
                            min(pair.n_bands, pair.shortest()), pair.band, pair.work);
}

template <class Lanes>
Lanes lb_right_bands(const Pair<Lanes>& pair, Lanes) {
    return sum_bands<Lanes>(pair.a.tail(pair.channel), pair.b.tail(pair.channel),
                            min(pair.n_bands, pair.shortest()), pair.band, pair.work);
}

}  // namespace
}  // namespace lbenhanced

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
LBENHANCED_INLINE Lanes sum_bands(A a, B b, Size count, Band band, Work& work) {
    Lanes cost = {};
    for (Size i = 0; i < count;) {
        Size n_cells = 0;
        for (const Size pause = min(i + kStepsPerCheck, count); i < pause; ++i) {
            const Size first_column = band.first_column(i);
            const Size first_row = band.transposed().first_column(i);
            const auto row = a[i];
            const auto column = b[i];
            Lanes least = cell<Lanes>(row, column);
            for (Size j = first_column; j < i; ++j) least = min_cost(least, cell<Lanes>(row, b[j]));
            for (Size j = first_row; j < i; ++j) least = min_cost(least, cell<Lanes>(a[j], column));
            cost += least;
            n_cells += 2 * i + 1 - first_column - first_row;
        }
        work.spend(price::kBandCell * kQueries<Lanes> * n_cells);
    }
    return cost;
}

template <class Lanes>
Lanes lb_left_bands(const Pair<Lanes>& pair, const Lanes&) {
    return sum_bands<Lanes>(pair.a.head(pair.channel), pair.b.head(pair.channel),
                            min(pair.n_bands, pair.shortest()), pair.band, pair.work);
}

template <class Lanes>
Lanes lb_right_bands(const Pair<Lanes>& pair, const Lanes&) {
    return sum_bands<Lanes>(pair.a.tail(pair.channel), pair.b.tail(pair.channel),
                            min(pair.n_bands, pair.shortest()), pair.band, pair.work);
}

}  // namespace
}  // namespace lbenhanced

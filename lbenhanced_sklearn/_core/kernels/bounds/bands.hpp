// The elastic bands (Tan, Petitjean and Webb, 2019, Theorem 1).
//
// Band i holds the allowed cells with max(row, column) = i. Every path crosses every band.
#pragma once

#include "bounds/pair.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// The least of cost_of(a[row], b[column]) over band i. On reversed series these are the right
// bands, since reversing both leaves the allowed cells as they are.
template <class A, class B, class CostOf>
LBENHANCED_INLINE auto least_in_band(A a, B b, Size i, Window window, CostOf cost_of) {
    const auto row = a[i];
    const auto column = b[i];
    auto least = cost_of(row, column);
    for (Size j = window.first_column(i); j < i; ++j) least = min_cost(least, cost_of(row, b[j]));
    for (Size j = window.transposed().first_column(i); j < i; ++j) {
        least = min_cost(least, cost_of(a[j], column));
    }
    return least;
}

inline Size cells_in_band(Size i, Window window) {
    return 1 + min(i, -window.lowest) + min(i, window.highest);
}

enum class End { kLeft, kRight };

// The least that any step into band i pays. At the right end too, it is a forward step.
template <class M, class Lanes, class Rows, class Columns, class A, class B>
LBENHANCED_NO_INLINE Lanes least_step_into_band(const Pair<Lanes, Rows, Columns>& pair, A a, B b,
                                                End end, Size i) {
    struct Positions {
        Size operator[](Size t) const { return t; }
    };
    const Size a_stride = pair.a.ends_stride(), b_stride = pair.b.ends_stride();
    Lanes least =
        least_in_band(Positions{}, Positions{}, i, pair.window, [&](Size row, Size column) {
            return cost_over<typename M::Cost>(pair.channels, [&](Size k) {
                return spread<Lanes>(a[k * a_stride + row]) -
                       spread<Lanes>(b[k * b_stride + column]);
            });
        });
    const auto delete_among = [&](auto values, Size stride, Size first) {
        // No step deletes the first value of a series.
        for (Size t = max<Size>(first, end == End::kLeft); t <= i; ++t) {
            const Size before = end == End::kLeft ? t - 1 : t + 1;
            least = min(
                least, spread<Lanes>(least_deletion<M>(pair, values + t, values + before, stride)));
        }
    };
    delete_among(a, a_stride, pair.window.transposed().first_column(i));
    delete_among(b, b_stride, pair.window.first_column(i));
    return least;
}

// The sum of the cheapest cell in each of the first `count` bands from one end.
template <class M, class Lanes, class Rows, class Columns>
LBENHANCED_INLINE Lanes sum_bands(const Pair<Lanes, Rows, Columns>& pair, End end, Size count) {
    const auto a = end == End::kLeft ? pair.a.head(pair.channel) : pair.a.tail(pair.channel);
    const auto b = end == End::kLeft ? pair.b.head(pair.channel) : pair.b.tail(pair.channel);
    const Window window = pair.window;
    Lanes cost = {};
    for (Size i = 0; i < count; ++i) {
        if constexpr (kAllows<M, kDeletionBounds>) {
            cost += least_step_into_band<M>(pair, a, b, end, i);
        } else {
            cost += least_in_band(a, b, i, window, [](auto x, auto y) {
                return cell<Lanes, typename M::Cost>(x, y);
            });
        }
        pair.work.add(work_of::kBandCell * pair.channels * cells_in_band(i, window));
    }
    return cost;
}

template <class Lanes>
Lanes lb_left_bands(const Pair<Lanes>& pair, const Lanes&) {
    return sum_bands<Dtw<Squared>>(pair, End::kLeft, min(pair.n_bands, pair.shortest()));
}

template <class Lanes>
Lanes lb_right_bands(const Pair<Lanes>& pair, const Lanes&) {
    return sum_bands<Dtw<Squared>>(pair, End::kRight, min(pair.n_bands, pair.shortest()));
}

}  // namespace lbenhanced::LBENHANCED_ISA

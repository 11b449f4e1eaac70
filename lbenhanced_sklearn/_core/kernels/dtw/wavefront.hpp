// A table in a window so narrow that a cell of each of its diagonals fits in a register.
//
// Step t fills anti-diagonal 2t, on the even diagonals, and then 2t + 1, on the odd ones. The cells
// of an anti-diagonal do not wait for each other. For one channel and series of one length.
#pragma once

#include "dtw/table.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// The widest window that has one, or -1.
template <class M, class Lanes>
constexpr int kMaxWavefrontRadius =
    kAllows<M, kNarrowKernels>                                        ? 9
    : kAllows<M, kNarrowSieve>&& std::is_same_v<Scalar<Lanes>, Short> ? 6
                                                                      : -1;

template <class Lanes>
struct Wavefront {
    Lanes totals;
    Size n_cells;
};

template <class M, class Lanes, int kRadius>
LBENHANCED_NO_INLINE Wavefront<Lanes> fill_wavefront(const Table<Lanes>& shared,
                                                     const Lanes& cutoffs) {
    constexpr int kDiagonals = 2 * kRadius + 1;
    constexpr int kReach = (kRadius + 1) / 2;  // How far from t a step's rows and columns lie.
    constexpr int kStepsPerTest = 8;
    const Table<Lanes> table = shared;
    const Size last = table.n_rows - 1;

    Lanes cells[kDiagonals];
    LBENHANCED_UNROLL
    for (int k = 0; k < kDiagonals; ++k) cells[k] = spread<Lanes>(k == kRadius ? 0 : kInfinity);

    // Cells off the table read any value: those before it stay infinite, and none depends on those
    // after it.
    const auto advance = [&](Size t, bool near_edge) LBENHANCED_INLINE_LAMBDA {
        const auto inside = [=](Size at) { return near_edge ? clamp<Size>(at, 0, last) : at; };
        LBENHANCED_UNROLL
        for (int odd = 0; odd < 2; ++odd) {
            LBENHANCED_FORGET_LOADS;
            LBENHANCED_UNROLL
            for (int k = (kRadius + odd) % 2; k < kDiagonals; k += 2) {
                const int shift = (k - kRadius - odd) / 2;
                const Size i = inside(t - shift), j = inside(t + shift + odd);
                auto cell = table.template cell_at<M, false>(i, j, near_edge);
                if constexpr (kReads<M, kValueTerms>) {
                    cell.row_term = table.row_terms[i];
                    cell.column_term = table.column_terms[j];
                }
                if constexpr (kRadius == 0) {
                    cells[k] = total_at<M>(cells[k], Barred{}, Barred{}, cell);
                } else {
                    cells[k] = k == 0 ? total_at<M>(cells[k], cells[k + 1], Barred{}, cell)
                               : k == kDiagonals - 1
                                   ? total_at<M>(cells[k], Barred{}, cells[k - 1], cell)
                                   : total_at<M>(cells[k], cells[k + 1], cells[k - 1], cell);
                }
            }
        }
    };
    const auto cells_in = [](Size rows) {
        const Size radius = min<Size>(kRadius, rows - 1);
        return rows * (2 * radius + 1) - radius * (radius + 1);
    };

    for (Size t = 0; t <= last;) {
        if (t < kReach + kReads<M, kPreviousCost> || t + kStepsPerTest + kReach > last) {
            advance(t++, true);
            continue;
        }
        for (const Size stop = t + kStepsPerTest; t < stop; ++t) advance(t, false);
        Lanes least = cells[0];
        LBENHANCED_UNROLL
        for (int k = 1; k < kDiagonals; ++k) least = min_cost(least, cells[k]);
        const Size furthest = t - 1 + kReach;
        if (!at_most(least + table.columns_ahead[furthest], cutoffs - table.rows_ahead[furthest])) {
            return {spread<Lanes>(kInfinity), cells_in(t)};
        }
    }
    return {cells[kRadius], cells_in(last + 1)};
}

// Calls the kernel compiled for this table's radius.
template <class M, class Lanes, int kRadius = 0>
Wavefront<Lanes> fill_narrow_window(const Table<Lanes>& table, const Lanes& cutoffs) {
    if constexpr (kRadius < kMaxWavefrontRadius<M, Lanes>) {
        if (table.window.highest > kRadius)
            return fill_narrow_window<M, Lanes, kRadius + 1>(table, cutoffs);
    }
    return fill_wavefront<M, Lanes, kRadius>(table, cutoffs);
}

}  // namespace lbenhanced::LBENHANCED_ISA

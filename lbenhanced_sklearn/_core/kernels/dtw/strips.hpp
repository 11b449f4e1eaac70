// Fills a table from the top, strip by strip, over the columns that are still live.
#pragma once

#include "base/work.hpp"
#include "dtw/strip.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// How far a table was filled, and what is live in the last row filled.
struct Frontier {
    Size n_rows;
    Span live;
    Size n_cells;
};

// Returns the part of `columns` between the first and the last that is live in some lane.
template <class M, class Lanes>
LBENHANCED_INLINE Span trim(const Table<Lanes>& table, Size i, Span columns, Lanes limit) {
    const auto least_total = [&](Size j) LBENHANCED_INLINE_LAMBDA {
        const Size distance = table.left_of_end(i, j) + table.right_of_end(i, j);
        return table.row[j] + table.template remaining_at<M>(i, j, distance);
    };
    while (columns.first <= columns.last && !at_most(least_total(columns.first), limit))
        ++columns.first;
    if (columns.first > columns.last) return columns;
    while (!at_most(least_total(columns.last), limit)) --columns.last;
    return columns;
}

// Advances the frontier by whole strips, while anything is live.
template <class M, class Lanes, int kRows, bool kMultichannel, bool kTraced>
LBENHANCED_NO_INLINE Frontier fill_strips(const Table<Lanes>& shared, const Lanes& cutoffs,
                                          Frontier frontier, Work& work) {
    const Table<Lanes> table = shared;  // A copy that stores to the row cannot alias.
    const Size cell_work = work_of::kCell + work_of::kExtraChannel * (table.channels - 1);
    Span live = frontier.live;
    Size top = frontier.n_rows;
    for (; top + kRows <= table.n_rows && live.first <= live.last; top += kRows) {
        const Size bottom = top + kRows - 1;
        const Lanes limit = cutoffs - table.rows_ahead[bottom];
        const Span filled =
            Strip<M, Lanes, kRows, kMultichannel, kTraced>(table, top).fill(live, limit);
        live = {max(filled.first, bottom + table.window.lowest), filled.last};
        // A rectangle, less the corners that are outside the window.
        const Size left = live.first - filled.first,
                   right = max<Size>(0, filled.last - top - table.window.highest);
        const Size n_cells = max<Size>(0, kRows * (filled.last - filled.first + 1) -
                                              (left * (left + 1) + right * (right + 1)) / 2);
        frontier.n_cells += n_cells;
        work.add(work_of::kStrip + cell_work * n_cells);
        live = trim<M>(table, bottom, live, limit);
        table.row[live.first - 1] = spread<Lanes>(kInfinity);
    }
    return {top, live, frontier.n_cells};
}

template <class M, bool kTraced, class Lanes>
Frontier fill_by_strips(const Table<Lanes>& table, const Lanes& cutoffs, Work& work) {
    table.row[-1] = Lanes{};
    Frontier frontier = {0, {-1, -1}, 0};
    if constexpr (!M::kPerChannel) {
        if (table.channels > 1) {
            frontier =
                fill_strips<M, Lanes, kStripRows, true, kTraced>(table, cutoffs, frontier, work);
            return fill_strips<M, Lanes, 1, true, kTraced>(table, cutoffs, frontier, work);
        }
    }
    frontier = fill_strips<M, Lanes, kStripRows, false, kTraced>(table, cutoffs, frontier, work);
    return fill_strips<M, Lanes, 1, false, kTraced>(table, cutoffs, frontier, work);
}

}  // namespace lbenhanced::LBENHANCED_ISA

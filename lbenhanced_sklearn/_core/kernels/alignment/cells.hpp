// Which cells of a table are allowed, by row and by anti-diagonal.
//
// Anti-diagonal t holds the cells with i + j = t. Within some rows, its *entry* r is the cell in
// the r-th row from the bottom, so that the column rises with r.
#pragma once

#include "base/scalar.hpp"

namespace lbenhanced::LBENHANCED_ISA {

constexpr Size length_of(Interval interval) { return interval.stop - interval.first; }

constexpr Size divide_down(Size total, Size each) { return total / each - (total % each < 0); }

inline bool allows(const AllowedCells& cells, Size i, Size j) {
    const Size offset = j * cells.per_column - i * cells.per_row;
    return i >= 0 && j >= 0 && offset >= cells.lowest && offset <= cells.highest;
}

// The columns that some rows allow.
inline Interval columns_of(const AllowedCells& cells, Interval rows) {
    const Size first = -divide_down(-cells.lowest - rows.first * cells.per_row, cells.per_column);
    const Size last =
        divide_down(cells.highest + (rows.stop - 1) * cells.per_row, cells.per_column);
    return {max<Size>(first, 0), min(last + 1, cells.n_columns)};
}

// Their anti-diagonals, and two more, in which the last totals leave the recurrence's reach.
inline Interval anti_diagonals_of(const AllowedCells& cells, Interval rows) {
    const Interval columns = columns_of(cells, rows);
    return {rows.first + columns.first, rows.stop + columns.stop + 1};
}

// The most cells in a row, and in an anti-diagonal.
inline Size widest_row(const AllowedCells& cells) {
    return min(cells.n_columns, (cells.highest - cells.lowest) / cells.per_column + 1);
}
inline Size widest_anti_diagonal(const AllowedCells& cells) {
    return min(min(cells.n_rows, cells.n_columns),
               (cells.highest - cells.lowest) / (cells.per_row + cells.per_column) + 1);
}

// Writes the allowed entries of each anti-diagonal. Neither end of them ever rises, or falls by
// more than one. Where there is none, `stop` may be less than `first`.
inline void find_entries(const AllowedCells& cells, Interval rows, Interval anti_diagonals,
                         Interval* entries) {
    // The last row in which the offset is at least some value, as in Bresenham's lines.
    struct Edge {
        Size row, rest;
    };
    const Size rise = cells.per_column, period = rise + cells.per_row;
    const auto edge_at = [&](Size offset) {
        const Size total = anti_diagonals.first * rise - offset, row = divide_down(total, period);
        return Edge{row, total - row * period};
    };
    const auto advance = [=](Edge& edge) {
        const bool moves = (edge.rest += rise) >= period;
        edge.row += moves;
        edge.rest -= moves ? period : 0;
    };
    const Size bottom = rows.stop - 1, height = length_of(rows), n_columns = cells.n_columns;
    const Size last_column = anti_diagonals.stop - 1 - rows.first;
    if (allows(cells, bottom, anti_diagonals.first - bottom) && last_column < n_columns &&
        allows(cells, rows.first, last_column)) {
        for (Size k = 0; k < length_of(anti_diagonals); ++k) entries[k] = {0, height};
        return;
    }
    Edge last = edge_at(cells.lowest), above = edge_at(cells.highest + 1);
    for (Size t = anti_diagonals.first; t < anti_diagonals.stop; ++t) {
        *entries++ = {clamp<Size>(bottom - min(last.row, t), 0, height),
                      clamp<Size>(bottom - max(above.row, t - n_columns), 0, height)};
        advance(last);
        advance(above);
    }
}

}  // namespace lbenhanced::LBENHANCED_ISA

// Where a path may start and end, and which end is best.
#pragma once

#include "alignment/cells.hpp"

namespace lbenhanced::LBENHANCED_ISA {

inline bool may_start(const AlignmentRequest& request, Size i, Size j) {
    return (i == 0 && j >= 0 && j <= request.open_b.start) ||
           (j == 0 && i >= 0 && i <= request.open_a.start);
}

// The last anti-diagonal in which a path may start within some rows, or -1.
inline Size last_start(const AlignmentRequest& request, Interval rows) {
    const Size in_column = min(request.open_a.start, rows.stop - 1);
    return max(rows.first == 0 ? request.open_b.start : -1,
               in_column < rows.first ? -1 : in_column);
}

// The first in which one may end.
inline Size first_end(const AlignmentRequest& request) {
    return request.cells.n_rows + request.cells.n_columns - 2 -
           max(request.open_a.end, request.open_b.end);
}

// With a diagonal weight of 2 every path to (i, j) pays i + j + 1 costs, so ends compare by their
// totals for a step of either signal.
inline bool compares_per_step(const AlignmentRequest& request) {
    return request.pattern.diagonal_weight == 2 && request.open_a.end + request.open_b.end > 0;
}

struct PathEnd {
    double score = kInfinity, total = kInfinity;
    Size i = -1, j = -1;

    // Between equal scores, the greater i + j wins, and then the greater i.
    void keep_better(const PathEnd& other) {
        const Size lead = other.i + other.j - (i + j);
        if (other.score < score || (other.score == score && (lead ? lead > 0 : other.i > i)))
            *this = other;
    }

    void offer(const AlignmentRequest& request, Size row, Size column, double its_total) {
        const Size below = request.cells.n_rows - 1 - row;
        const Size after = request.cells.n_columns - 1 - column;
        if ((below == 0 && after <= request.open_b.end) ||
            (after == 0 && below <= request.open_a.end)) {
            const double steps = compares_per_step(request) ? row + column + 2 : 1;
            keep_better({its_total / steps, its_total, row, column});
        }
    }
};

}  // namespace lbenhanced::LBENHANCED_ISA

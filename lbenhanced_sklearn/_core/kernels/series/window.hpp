// The warping window: the cells that a path may visit. Rows follow the query, and columns the
// candidate.
#pragma once

#include "base/scalar.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Cell (i, j) is allowed when lowest <= j - i <= highest.
struct Window {
    Size lowest, highest;

    // The window widens by the difference in length. For candidates of several lengths this is the
    // union of their windows; with the two lengths exchanged it is the intersection.
    static Window of(Size radius, Size n_rows, Size shortest, Size longest) {
        radius = min(radius, max(n_rows, max(shortest, longest)));
        return {-radius - max<Size>(0, n_rows - shortest), radius + max<Size>(0, longest - n_rows)};
    }

    Window transposed() const { return {-highest, -lowest}; }
    Size width() const { return highest - lowest + 1; }
    Size first_column(Size row) const { return max<Size>(0, row + lowest); }
    Size last_column(Size row, Size n_columns) const { return min(n_columns - 1, row + highest); }
    bool covers(Size n_rows, Size n_columns) const {
        return lowest <= 1 - n_rows && highest >= n_columns - 1;
    }
    bool operator==(Window other) const {
        return lowest == other.lowest && highest == other.highest;
    }
};

}  // namespace lbenhanced::LBENHANCED_ISA

// The cells that a path may visit. Rows follow the query, and columns the candidate.
#pragma once

#include "lanes/scalar.hpp"

namespace lbenhanced {
namespace {

// Cell (i, j) is allowed when lowest <= j - i <= highest.
struct Band {
    Size lowest, highest;

    // The band widens by the difference in length. For candidates of several lengths this is the
    // union of their bands; with the two lengths exchanged it is the intersection.
    static Band of(Size window, Size n_rows, Size shortest, Size longest) {
        window = min(window, max(n_rows, max(shortest, longest)));
        return {-window - max<Size>(0, n_rows - shortest), window + max<Size>(0, longest - n_rows)};
    }

    Band transposed() const { return {-highest, -lowest}; }
    Size width() const { return highest - lowest + 1; }
    Size first_column(Size row) const { return max<Size>(0, row + lowest); }
    Size last_column(Size row, Size n_columns) const { return min(n_columns - 1, row + highest); }
    bool covers(Size n_rows, Size n_columns) const {
        return lowest <= 1 - n_rows && highest >= n_columns - 1;
    }
    bool operator==(Band other) const { return lowest == other.lowest && highest == other.highest; }
};

}  // namespace
}  // namespace lbenhanced

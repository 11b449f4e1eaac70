// A few consecutive rows of the DTW table, filled column by column in registers.
//
// One row alone waits on its own last cell. Several rows give the CPU independent chains.
#pragma once

#include "../band.hpp"

namespace lbenhanced {
namespace {

// One dynamic programme: a query down the rows, and a candidate in each lane along the columns.
template <class Lanes>
struct Table {
    const Scalar<Lanes>* query;  // (channels, n_rows)
    const Lanes* candidates;     // (channels, n_columns)
    Size n_rows, n_columns, channels;
    Band band;    // The cells that some lane allows.
    Band common;  // The cells that every lane allows.
    // By diagonal, near and outside the edges of `common`: 0 where a lane allows it, else infinity.
    const Lanes* penalties;
    // A cell is dead, on no path within the cutoff, if it is above its column's limit.
    const Lanes* limits;
    Lanes* row;  // The last row filled, with room for column -1 and for a strip past the end.
};

// The columns of the last row filled that a path within the cutoff may still cross.
struct LiveColumns {
    Size first, last;
};

template <class Lanes, int kRows, bool kMultichannel>
class Strip {
public:
    LBENHANCED_INLINE Strip(const Table<Lanes>& table, Size top) : table_(table), top_(top) {
        LBENHANCED_UNROLL
        for (int r = 0; r < kRows; ++r) {
            query_[r] = spread<Lanes>(table.query[top + r]);
            left_[r] = spread<Lanes>(kInfinity);
        }
    }

    // Fills the strip below the live columns. Returns the first and last column that it filled.
    LBENHANCED_INLINE LiveColumns fill(LiveColumns above) {
        const Size bottom = top_ + kRows - 1;
        const Size first = max(above.first, table_.band.first_column(top_));
        const Size last_allowed = table_.band.last_column(bottom, table_.n_columns);
        const Size last_reached = min(last_allowed, above.last + kRows);
        // Between these, every row of every lane is inside its band.
        const Size first_inner = bottom + table_.common.lowest;
        const Size last_inner = top_ + table_.common.highest;
        const Size last_plain = min(last_reached, last_inner);

        LBENHANCED_UNROLL
        for (int r = 1; r <= kRows; ++r) table_.row[above.last + r] = spread<Lanes>(kInfinity);
        corner_ = table_.row[first - 1];

        Size j = first;
        if (j + kRows - 1 == first_inner && first == top_ + table_.band.lowest &&
            first_inner <= last_plain + 1) {
            enter_band<0>(j);
            j = first_inner;
        }
        for (; j < first_inner && j <= last_reached; ++j) column<0, kRows - 1, true>(j);
        for (; j <= last_plain; ++j) column<0, kRows - 1, false>(j);
        if (j == last_inner + 1 && j >= first_inner && j + kRows - 2 == last_reached &&
            last_reached == bottom + table_.band.highest) {
            leave_band<1>(j);
            j = last_reached + 1;
        }
        for (; j <= last_reached; ++j) column<0, kRows - 1, true>(j);

        // Further right, paths can only come from the left.
        for (; j <= last_allowed && at_most(least_in_column(), table_.limits[j - 1]); ++j) {
            table_.row[j] = spread<Lanes>(kInfinity);
            if (j >= first_inner && j <= last_inner) {
                column<0, kRows - 1, false>(j);
            } else {
                column<0, kRows - 1, true>(j);
            }
        }
        return {first, j - 1};
    }

private:
    // Rows kFirst to kLast of column j.
    template <int kFirst, int kLast, bool kPenalised>
    LBENHANCED_INLINE void column(Size j) {
        Lanes up = spread<Lanes>(kInfinity), diagonal = corner_;
        if constexpr (kFirst == 0) {
            corner_ = up = table_.row[j];
        } else {
            diagonal = left_[kFirst - 1];
        }
        Lanes costs[kRows];
        if constexpr (kMultichannel) sum_channels<kFirst, kLast>(j, costs);
        const Lanes candidate = table_.candidates[j];
        LBENHANCED_UNROLL
        for (int r = kFirst; r <= kLast; ++r) {
            Lanes before = min_cost(diagonal, left_[r]);
            if (r == 0 || r > kFirst) before = min_cost(before, up);
            Lanes term = kMultichannel ? costs[r] : query_[r] - candidate;
            if constexpr (kPenalised) term += table_.penalties[j - top_ - r];
            diagonal = left_[r];
            left_[r] = up = kMultichannel ? before + term : add_square(before, term);
        }
        if constexpr (kLast == kRows - 1) table_.row[j] = up;
    }

    template <int kFirst, int kLast>
    LBENHANCED_INLINE void sum_channels(Size j, Lanes* costs) const {
        const Scalar<Lanes>* query = table_.query + top_;
        const Lanes* candidate = table_.candidates + j;
        LBENHANCED_UNROLL
        for (int r = kFirst; r <= kLast; ++r) {
            costs[r] = square(spread<Lanes>(query[r]) - *candidate);
        }
        for (Size channel = 1; channel < table_.channels; ++channel) {
            query += table_.n_rows;
            candidate += table_.n_columns;
            LBENHANCED_UNROLL
            for (int r = kFirst; r <= kLast; ++r) {
                costs[r] = add_square(costs[r], spread<Lanes>(query[r]) - *candidate);
            }
        }
    }

    // The triangles in which the rows enter and leave a band that all lanes share.
    template <int kLast>
    LBENHANCED_INLINE void enter_band([[maybe_unused]] Size j) {
        if constexpr (kLast < kRows - 1) {
            column<0, kLast, false>(j);
            enter_band<kLast + 1>(j + 1);
        }
    }
    template <int kFirst>
    LBENHANCED_INLINE void leave_band([[maybe_unused]] Size j) {
        if constexpr (kFirst < kRows) {
            column<kFirst, kRows - 1, false>(j);
            leave_band<kFirst + 1>(j + 1);
        }
    }

    LBENHANCED_INLINE Lanes least_in_column() const {
        Lanes least = left_[0];
        LBENHANCED_UNROLL
        for (int r = 1; r < kRows; ++r) least = min_cost(least, left_[r]);
        return least;
    }

    const Table<Lanes> table_;
    const Size top_;
    Lanes query_[kRows], left_[kRows];
    Lanes corner_ = {};  // The cell above and to the left of the next column.
};

}  // namespace
}  // namespace lbenhanced

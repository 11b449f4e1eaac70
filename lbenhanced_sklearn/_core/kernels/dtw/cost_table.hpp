// One dynamic programme: in each lane, a query down the rows and a candidate along the columns.
#pragma once

#include "../envelope.hpp"
#include "../measures/catalogue.hpp"

namespace lbenhanced {
namespace {

// Rows and columns are accounted for in groups. Larger ones are cheaper, and lose a little.
constexpr int kGroup = 4;

// Rows filled together: more hide more latency, until they no longer fit in registers.
constexpr int kStripRows = 5;

// The least that a path must still pay for the rows, or the columns, after a given one.
template <class Lanes>
struct Owed {
    const Lanes* after_group;

    const Lanes& operator[](Size position) const {
        return after_group[static_cast<std::size_t>(position) / kGroup];
    }
};

template <class Lanes>
struct Table {
    const Lanes* query;       // (channels, n_rows)
    const Lanes* candidates;  // (channels, n_columns)
    Size n_rows, n_columns, channels;
    Size query_stride, candidate_stride;  // From one channel to the next.
    Size shortest;                        // The length of the shortest candidate.
    Lanes last_column;                    // Of each candidate.
    Band band;                            // The cells that some lane allows.
    Band common;                          // The cells that every lane allows.
    // By diagonal, near and outside the edges of `common`: 0 where a lane allows it, else infinity.
    const Lanes* penalties;
    // A cell is live if its cost, with what its row and its column still owe, is within the cutoff.
    Owed<Lanes> rows_owe, columns_owe;
    Lanes* row;  // The last row filled, with room for column -1 and for a strip past the end.

    // From prices.hpp, for the measures that read them.
    Lanes toll, toll_per_channel;
    const Lanes *row_notes, *column_notes, *by_diagonal;
    const Lanes* returns;  // Multiples of the toll.

    // From trace.hpp, if paths are wanted.
    std::uint8_t* moves;
    Size moves_per_row;

    // The shape of a table of one channel. Shorter candidates still need their `last_column`.
    static Table of(Size window, Size n_rows, Size shortest, Size longest) {
        Table table = {};
        table.n_rows = n_rows;
        table.n_columns = longest;
        table.channels = 1;
        table.query_stride = n_rows;
        table.candidate_stride = longest;
        table.shortest = shortest;
        table.last_column = spread<Lanes>(longest - 1);
        table.set_window(window);
        return table;
    }

    void set_window(Size window) {
        band = Band::of(window, n_rows, shortest, n_columns);
        common = Band::of(window, n_rows, n_columns, shortest);
    }

    template <class M, bool kMultichannel>
    LBENHANCED_INLINE Lanes cost_at(Size i, Size j) const {
        return cost_over<typename M::Cost>(
            kMultichannel ? channels : 1, [&](Size k) LBENHANCED_INLINE_LAMBDA {
                return query[k * query_stride + i] - candidates[k * candidate_stride + j];
            });
    }

    // It has no notes, which only a step that skips would read.
    template <class M, bool kMultichannel>
    LBENHANCED_INLINE auto cell_at(Size i, Size j) const {
        Cell<Lanes, typename M::Cost, kMultichannel> cell = {};
        cell.term = kMultichannel ? cost_at<M, true>(i, j) : query[i] - candidates[j];
        if constexpr (M::kReadsEarlier) {
            if (i > 0 && j > 0) cell.earlier = cost_at<M, kMultichannel>(i - 1, j - 1);
        }
        if constexpr (M::kHasToll) cell.toll = toll;
        if constexpr (M::kByDiagonal != ByDiagonal::kNothing) cell.by_diagonal = by_diagonal[j - i];
        return cell;
    }

    // What a path in column j must still pay, beyond the dues of the rows after i. It is `distance`
    // diagonals from that of any last cell, and pays a toll for each. A step that skips pays its
    // due with that toll, so those two are never added.
    template <class M>
    LBENHANCED_INLINE Lanes owed_at(Size i, Size j, [[maybe_unused]] Size distance) const {
        if constexpr (M::kSkips) {
            return max(columns_owe[j], returns[distance] - rows_owe[i]);
        } else if constexpr (M::kHasToll) {
            return columns_owe[j] + returns[distance];
        } else {
            return columns_owe[j];
        }
    }
    Size right_of_end(Size i, Size j) const { return max<Size>(0, j - i - (n_columns - n_rows)); }
    Size left_of_end(Size i, Size j) const { return max<Size>(0, shortest - n_rows - (j - i)); }
};

// A run of columns, such as those of the last row filled that may hold a live cell.
struct Span {
    Size first, last;
};

}  // namespace
}  // namespace lbenhanced

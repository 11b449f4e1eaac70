// One dynamic programme: in each lane, a query down the rows and a candidate along the columns.
#pragma once

#include "measures/catalogue.hpp"
#include "series/envelope.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// The remaining bound is kept for groups of rows or columns. Larger ones are cheaper, and looser.
constexpr int kGroup = 4;

// Rows filled together: more hide more latency, until they no longer fit in registers.
constexpr int kStripRows = 5;

// The least that a path must still pay for the rows, or the columns, after a given one.
template <class Lanes>
struct Ahead {
    const Lanes* after_group;

    const Lanes& operator[](Size t) const {
        return after_group[static_cast<std::size_t>(t) / kGroup];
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
    Window window;                        // The cells that some lane allows.
    Window common;                        // The cells that every lane allows.
    // By j - i, near and outside the edges of `common`: 0 where a lane allows it, else infinity.
    const Lanes* window_mask;
    // A cell is live if its total, with the remaining bound, is within the cutoff.
    Ahead<Lanes> rows_ahead, columns_ahead;
    Lanes* row;  // The last row filled, with room for column -1 and for a strip past the end.

    // From inputs.hpp, for the measures that read them.
    Lanes penalty, penalty_per_channel;
    const Lanes *row_terms, *column_terms, *by_offset;
    const Lanes* penalty_times;  // Entry k is k penalties.

    // From trace.hpp, if paths are wanted.
    std::uint8_t* moves;
    Size moves_per_row;

    // The shape of a table of one channel. Shorter candidates still need their `last_column`.
    static Table of(Size radius, Size n_rows, Size shortest, Size longest) {
        Table table = {};
        table.n_rows = n_rows;
        table.n_columns = longest;
        table.channels = 1;
        table.query_stride = n_rows;
        table.candidate_stride = longest;
        table.shortest = shortest;
        table.last_column = spread<Lanes>(longest - 1);
        table.set_radius(radius);
        return table;
    }

    void set_radius(Size radius) {
        window = Window::of(radius, n_rows, shortest, n_columns);
        common = Window::of(radius, n_rows, n_columns, shortest);
    }

    template <class M, bool kMultichannel>
    LBENHANCED_INLINE Lanes cost_at(Size i, Size j) const {
        return cost_over<typename M::Cost>(
            kMultichannel ? channels : 1, [&](Size k) LBENHANCED_INLINE_LAMBDA {
                return query[k * query_stride + i] - candidates[k * candidate_stride + j];
            });
    }

    // It has no value terms, which a diagonal step does not read.
    template <class M, bool kMultichannel>
    LBENHANCED_INLINE auto cell_at(Size i, Size j, bool near_edge = true) const {
        Cell<Lanes, typename M::Cost, kMultichannel> cell = {};
        cell.term = kMultichannel ? cost_at<M, true>(i, j) : query[i] - candidates[j];
        if constexpr (kReads<M, kPreviousCost>) {
            if (!near_edge || (i > 0 && j > 0))
                cell.previous_cost = cost_at<M, kMultichannel>(i - 1, j - 1);
        }
        if constexpr (kReads<M, kPenalty>) cell.penalty = penalty;
        if constexpr (kReads<M, kOffsetCost> || kReads<M, kWeight>)
            cell.by_offset = by_offset[j - i];
        return cell;
    }

    // The remaining bound at a cell, beyond `rows_ahead[i]`. The cell is `n_steps` diagonals from
    // that of any last cell, and a path pays a penalty for each. The bound on a deletion is that
    // same penalty, so there the two are never added.
    template <class M>
    LBENHANCED_INLINE Lanes remaining_at(Size i, Size j, [[maybe_unused]] Size n_steps) const {
        if constexpr (!kAllows<M, kNarrowerWindow>) {
            return columns_ahead[j];
        } else if constexpr (kAllows<M, kDeletionBounds>) {
            return max(columns_ahead[j], penalty_times[n_steps] - rows_ahead[i]);
        } else {
            return columns_ahead[j] + penalty_times[n_steps];
        }
    }
    Size right_of_end(Size i, Size j) const { return max<Size>(0, j - i - (n_columns - n_rows)); }
    Size left_of_end(Size i, Size j) const { return max<Size>(0, shortest - n_rows - (j - i)); }
};

// A run of columns, such as those of the last row filled that may hold a live cell.
struct Span {
    Size first, last;
};

}  // namespace lbenhanced::LBENHANCED_ISA

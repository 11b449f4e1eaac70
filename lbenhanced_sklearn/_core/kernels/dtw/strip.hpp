// A few consecutive rows of a table, filled from left to right in registers.
//
// One row alone waits on its own last cell. Several rows give the CPU independent chains.
#pragma once

#include "cost_table.hpp"

namespace lbenhanced {
namespace {

template <class M, class Lanes, int kRows, bool kMultichannel, bool kTraced>
class Strip {
public:
    LBENHANCED_INLINE Strip(const Table<Lanes>& table, Size top) : table_(table), top_(top) {
        LBENHANCED_UNROLL
        for (int r = 0; r < kRows; ++r) {
            query_[r] = table.query[top + r];
            left_[r] = spread<Lanes>(kInfinity);
            if constexpr (M::kSkips) notes_[r] = table.row_notes[top + r];
            if constexpr (M::kReadsEarlier) earlier_[r] = Lanes{};
        }
    }

    // Fills the strip below the live columns, and returns the columns that it filled. `limit` is
    // the cutoff less what the rows below the strip owe.
    LBENHANCED_INLINE Span fill(Span above, const Lanes& limit) {
        const Size bottom = top_ + kRows - 1;
        const Size first = max(above.first, table_.band.first_column(top_));
        const Size last_allowed = table_.band.last_column(bottom, table_.n_columns);
        const Size last_reached = min(last_allowed, above.last + kRows);
        // Between these, every row of every lane is inside its band.
        const Size first_inner = bottom + table_.common.lowest;
        const Size last_inner = top_ + table_.common.highest;

        LBENHANCED_UNROLL
        for (int r = 1; r <= kRows; ++r) table_.row[above.last + r] = spread<Lanes>(kInfinity);
        corner_ = table_.row[first - 1];
        if constexpr (M::kReadsEarlier) {
            if (top_ > 0 && first > 0) earlier_[0] = cost_above(first - 1);
        }

        Size j = first;
        if constexpr (kIsUnrolled) {
            const Size last_plain = min(last_reached, last_inner);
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
        }

        for (; j <= last_allowed; ++j) {
            if (kIsUnrolled || j > last_reached) {  // Here paths can only come from the left.
                if (!at_most(outlook(j - 1), limit)) break;
                table_.row[j] = spread<Lanes>(kInfinity);
            }
            if (j >= first_inner && j <= last_inner) {
                column<0, kRows - 1, false>(j);
            } else {
                column<0, kRows - 1, true>(j);
            }
        }
        return {first, j - 1};
    }

private:
    using Cost = typename M::Cost;

    // Whether each part of a strip has a loop of its own. That is quicker in narrow bands, and much
    // more code to compile.
    static constexpr bool kIsUnrolled =
        std::is_same_v<M, SquaredDtw> ||
        (kRows > 1 && !kMultichannel && kWidth<Lanes> > 1 && !kTraced);

    // Rows kFirst to kLast of column j. The cell above row kFirst is outside the band, unless that
    // row is the strip's first.
    template <int kFirst, int kLast, bool kPenalised>
    LBENHANCED_INLINE void column(Size j) {
        Lanes costs[kRows];
        if constexpr (kMultichannel) sum_channels<kFirst, kLast>(j, costs);
        const Lanes candidate = table_.candidates[j];
        Cell<Lanes, Cost, kMultichannel> cell = {};
        if constexpr (M::kHasToll) cell.toll = table_.toll;
        if constexpr (M::kSkips) cell.column_note = table_.column_notes[j];
        [[maybe_unused]] Lanes cost = {};  // Of the cell above.
        if constexpr (M::kReadsEarlier && kFirst == 0) cost = cost_above(j);

        Lanes up = table_.row[j], diagonal = corner_;
        if constexpr (kFirst == 0) {
            corner_ = up;
        } else {
            diagonal = left_[kFirst - 1];
        }
        LBENHANCED_UNROLL
        for (int r = kFirst; r <= kLast; ++r) {
            cell.term = kMultichannel ? costs[r] : query_[r] - candidate;
            if constexpr (M::kSkips) cell.row_note = notes_[r];
            if constexpr (M::kByDiagonal != ByDiagonal::kNothing)
                cell.by_diagonal = table_.by_diagonal[j - top_ - r];
            if constexpr (M::kReadsEarlier) {
                cell.earlier = earlier_[r];
                earlier_[r] = cost;
                cost = cell.cost();
            }
            Lanes before = r == 0 || r > kFirst ? M::arrive(diagonal, up, left_[r], cell)
                                                : M::arrive(diagonal, Barred{}, left_[r], cell);
            if constexpr (kTraced) {
                const Lanes matched = M::arrive(diagonal, Barred{}, Barred{}, cell);
                const Lanes descended = r == 0 || r > kFirst
                                            ? M::arrive(Barred{}, up, Barred{}, cell)
                                            : spread<Lanes>(kInfinity);
                table_.moves[(top_ + r) * table_.moves_per_row + j] =
                    static_cast<std::uint8_t>(both_at_most(matched, descended, before));
            }
            if constexpr (kPenalised) before += table_.penalties[j - top_ - r];
            diagonal = left_[r];
            left_[r] = up = M::pay(before, cell);
        }
        if constexpr (kLast == kRows - 1) {
            table_.row[j] = up;
        } else if constexpr (M::kReadsEarlier) {
            earlier_[kLast + 1] = cost;
        }
    }

    // Above the first row it is never used.
    LBENHANCED_INLINE Lanes cost_above(Size j) const {
        return table_.template cost_at<M, kMultichannel>(max<Size>(top_ - 1, 0), j);
    }

    template <int kFirst, int kLast>
    LBENHANCED_INLINE void sum_channels(Size j, Lanes* costs) const {
        const Lanes* query = table_.query + top_;
        const Lanes* candidate = table_.candidates + j;
        LBENHANCED_UNROLL
        for (int r = kFirst; r <= kLast; ++r) {
            costs[r] = Cost::of(query[r] - *candidate);
        }
        for (Size channel = 1; channel < table_.channels; ++channel) {
            query += table_.query_stride;
            candidate += table_.candidate_stride;
            LBENHANCED_UNROLL
            for (int r = kFirst; r <= kLast; ++r) {
                costs[r] = Cost::add(costs[r], query[r] - *candidate);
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

    // The least that a path through the last column filled can cost, less the dues of later rows.
    LBENHANCED_INLINE Lanes outlook(Size j) const {
        const Size bottom = top_ + kRows - 1;
        Lanes least = corner_;
        LBENHANCED_UNROLL
        for (int r = 0; r < kRows; ++r) least = min(least, left_[r]);
        return least + table_.template owed_at<M>(bottom, j, table_.right_of_end(bottom, j));
    }

    const Table<Lanes>& table_;
    const Size top_;
    Lanes query_[kRows], notes_[kRows];
    Lanes corner_, left_[kRows];  // The last column filled: above the strip, and in it.
    Lanes earlier_[kRows];        // For each row's next cell, the cost of its diagonal predecessor.
};

}  // namespace
}  // namespace lbenhanced

// A few consecutive rows of a table, filled from left to right in registers.
//
// One row alone waits on its own last cell. Several rows give the CPU independent chains.
#pragma once

#include "dtw/table.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class M, class Lanes, int kRows, bool kMultichannel, bool kTraced>
class Strip {
public:
    LBENHANCED_INLINE Strip(const Table<Lanes>& table, Size top) : table_(table), top_(top) {
        LBENHANCED_UNROLL
        for (int r = 0; r < kRows; ++r) {
            query_[r] = table.query[top + r];
            left_[r] = spread<Lanes>(kInfinity);
            if constexpr (kReads<M, kValueTerms>) row_terms_[r] = table.row_terms[top + r];
            if constexpr (kReads<M, kPreviousCost>) previous_cost_[r] = Lanes{};
        }
    }

    // Fills the strip below the live columns, and returns the columns that it filled. `limit` is
    // the cutoff less the remaining bound of the rows below the strip.
    LBENHANCED_INLINE Span fill(Span above, const Lanes& limit) {
        const Size bottom = top_ + kRows - 1;
        const Size first = max(above.first, table_.window.first_column(top_));
        const Size last_allowed = table_.window.last_column(bottom, table_.n_columns);
        const Size last_reached = min(last_allowed, above.last + kRows);
        // Between these, every row of every lane is inside its window.
        const Size first_inner = bottom + table_.common.lowest;
        const Size last_inner = top_ + table_.common.highest;

        LBENHANCED_UNROLL
        for (int r = 1; r <= kRows; ++r) table_.row[above.last + r] = spread<Lanes>(kInfinity);
        corner_ = table_.row[first - 1];
        if constexpr (kReads<M, kPreviousCost>) {
            if (top_ > 0 && first > 0) previous_cost_[0] = cost_above(first - 1);
        }

        Size j = first;
        if constexpr (kIsUnrolled) {
            const Size last_plain = min(last_reached, last_inner);
            if (j + kRows - 1 == first_inner && first == top_ + table_.window.lowest &&
                first_inner <= last_plain + 1) {
                enter_window<0>(j);
                j = first_inner;
            }
            for (; j < first_inner && j <= last_reached; ++j) column<0, kRows - 1, true>(j);
            for (; j <= last_plain; ++j) column<0, kRows - 1, false>(j);
            if (j == last_inner + 1 && j >= first_inner && j + kRows - 2 == last_reached &&
                last_reached == bottom + table_.window.highest) {
                leave_window<1>(j);
                j = last_reached + 1;
            }
            for (; j <= last_reached; ++j) column<0, kRows - 1, true>(j);
        }

        for (; j <= last_allowed; ++j) {
            if (kIsUnrolled || j > last_reached) {  // Here paths can only come from the left.
                if (!at_most(least_total(j - 1), limit)) break;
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

    // Whether each part of a strip has a loop of its own. That is quicker in narrow windows, and
    // much more code to compile.
    static constexpr bool kIsUnrolled =
        kAllows<M, kNarrowKernels> ||
        (kRows > 1 && !kMultichannel && kWidth<Lanes> > 1 && !kTraced);

    // Rows kFirst to kLast of column j. The cell above row kFirst is outside the window, unless
    // that row is the strip's first.
    template <int kFirst, int kLast, bool kMasked>
    LBENHANCED_INLINE void column(Size j) {
        Lanes costs[kRows];
        if constexpr (kMultichannel) sum_channels<kFirst, kLast>(j, costs);
        const Lanes candidate = table_.candidates[j];
        Cell<Lanes, Cost, kMultichannel> cell = {};
        if constexpr (kReads<M, kPenalty>) cell.penalty = table_.penalty;
        if constexpr (kReads<M, kValueTerms>) cell.column_term = table_.column_terms[j];
        [[maybe_unused]] Lanes cost = {};  // Of the cell above.
        if constexpr (kReads<M, kPreviousCost> && kFirst == 0) cost = cost_above(j);

        Lanes up = table_.row[j], diagonal = corner_;
        if constexpr (kFirst == 0) {
            corner_ = up;
        } else {
            diagonal = left_[kFirst - 1];
        }
        LBENHANCED_UNROLL
        for (int r = kFirst; r <= kLast; ++r) {
            cell.term = kMultichannel ? costs[r] : query_[r] - candidate;
            if constexpr (kReads<M, kValueTerms>) cell.row_term = row_terms_[r];
            if constexpr (kReads<M, kOffsetCost> || kReads<M, kWeight>)
                cell.by_offset = table_.by_offset[j - top_ - r];
            if constexpr (kReads<M, kPreviousCost>) {
                cell.previous_cost = previous_cost_[r];
                previous_cost_[r] = cost;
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
            if constexpr (kMasked) before += table_.window_mask[j - top_ - r];
            diagonal = left_[r];
            left_[r] = up = M::pay(before, cell);
        }
        if constexpr (kLast == kRows - 1) {
            table_.row[j] = up;
        } else if constexpr (kReads<M, kPreviousCost>) {
            previous_cost_[kLast + 1] = cost;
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

    // The triangles in which the rows enter and leave a window that all lanes share.
    template <int kLast>
    LBENHANCED_INLINE void enter_window([[maybe_unused]] Size j) {
        if constexpr (kLast < kRows - 1) {
            column<0, kLast, false>(j);
            enter_window<kLast + 1>(j + 1);
        }
    }
    template <int kFirst>
    LBENHANCED_INLINE void leave_window([[maybe_unused]] Size j) {
        if constexpr (kFirst < kRows) {
            column<kFirst, kRows - 1, false>(j);
            leave_window<kFirst + 1>(j + 1);
        }
    }

    // The least that a path through the last column filled can cost, less the bound on later rows.
    LBENHANCED_INLINE Lanes least_total(Size j) const {
        const Size bottom = top_ + kRows - 1;
        Lanes least = corner_;
        LBENHANCED_UNROLL
        for (int r = 0; r < kRows; ++r) least = min(least, left_[r]);
        return least + table_.template remaining_at<M>(bottom, j, table_.right_of_end(bottom, j));
    }

    const Table<Lanes>& table_;
    const Size top_;
    Lanes query_[kRows], row_terms_[kRows];
    Lanes corner_, left_[kRows];  // The last column filled: above the strip, and in it.
    Lanes previous_cost_[kRows];  // For each row's next cell, the cost of its diagonal predecessor.
};

}  // namespace lbenhanced::LBENHANCED_ISA

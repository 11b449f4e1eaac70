// What a path must pay for the rows and columns ahead of it, so that DTW can abandon early.
//
// Let p be the candidate clamped to the query's envelope. In every allowed cell p_j lies between
// a_i and b_j, so c(i, j) >= (b_j - p_j)^2 + (a_i - p_j)^2. Column j owes the first term, and row i
// the least that the second can be. The first and last rows owe their corner cells instead, and the
// first and last columns nothing. A path pays every one of these dues, and none twice.
//
// That holds for either cost, and for any measure with a floor in place of the cost: see Due.
#pragma once

#include "../batch.hpp"
#include "cost_table.hpp"

namespace lbenhanced {
namespace {

// Adds to a sum the least that a step pays for a difference, which first passes `amplify`. A weight
// is at least that of the main diagonal. A step that skips enters one row or one column, and pays
// at least the toll, which all the table's channels share.
template <class Lanes, class Cost, bool kWeighted, bool kSkips, class Amplify>
struct Due {
    Amplify amplify;
    Lanes least_weight = {}, toll = {};

    Due(const Table<Lanes>& table, Amplify amplify) : amplify(amplify) {
        if constexpr (kWeighted) least_weight = table.by_diagonal[0];
        if constexpr (kSkips) toll = table.toll_per_channel;
    }

    LBENHANCED_INLINE Lanes operator()(Lanes sum, Lanes gap) const {
        if constexpr (kWeighted) {
            return sum + Cost::of(amplify(gap)) * least_weight;
        } else if constexpr (kSkips) {
            return sum + min(Cost::of(amplify(gap)), toll);
        } else {
            return Cost::add(sum, amplify(gap));
        }
    }
};

constexpr Size n_groups(Size length) { return divide_up(length, kGroup); }

// Sums due_of(group, is_edge) from the end, adds to each `after_group` what follows that group, and
// returns the whole sum. `is_edge` is false only for groups within [1, stop).
template <class Lanes, class DueOf>
LBENHANCED_NO_INLINE Lanes sum_dues(Lanes* after_group, Size length, Size stop, DueOf due_of) {
    Lanes total = {};
    const auto add = [&](Size group, bool is_edge) LBENHANCED_INLINE_LAMBDA {
        after_group[group] += total;
        total += due_of(group, is_edge);
    };
    Size group = n_groups(length) - 1;
    for (; group > 0 && group >= stop / kGroup; --group) add(group, true);
    for (; group > 0; --group) add(group, false);
    add(0, true);
    return total;
}

template <class Lanes>
class LookAhead {
public:
    explicit LookAhead(Work& work) : work_(work) {}

    // Makes every due 0.
    LBENHANCED_NO_INLINE void skip(Table<Lanes>& table) {
        table.rows_owe = {clear(rows_, table.n_rows)};
        table.columns_owe = {clear(columns_, table.n_columns)};
    }

    // Sets what the table's rows and columns owe, and returns whether any lane can still pay it
    // all. `add_due` is a Due.
    template <class AddDue>
    LBENHANCED_NO_INLINE bool charge(Table<Lanes>& table, Batch<Lanes>& query, Size first_channel,
                                     const Lanes& cutoffs, AddDue add_due) {
        const Size n = table.n_rows, m = table.n_columns;
        skip(table);
        if (table.band.width() < kFromWidth) return true;

        Lanes total = {};
        ranges_.resize(table.channels * n_groups(m));
        for (Size k = 0; k < table.channels; ++k) {
            const auto envelope = query.envelope(first_channel + k, table.band.transposed(), m);
            total += charge_columns(table, k, envelope, add_due);
        }
        const Lanes corner = cell(table, n - 1, m - 1, add_due);
        total += n > 1 ? cell(table, 0, 0, add_due) + corner : corner;
        if (!at_most(total, cutoffs)) return false;

        for (Size group = 0; group < n_groups(n) - 1; ++group) rows_[group] = corner;
        // Columns past the end of a shorter candidate are dead.
        for (Size group = table.shortest / kGroup; group < n_groups(m); ++group) {
            columns_[group] = if_less(table.last_column, spread<Lanes>(group * kGroup),
                                      spread<Lanes>(kInfinity), columns_[group]);
        }
        for (Size k = 0; k < table.channels; ++k) total += charge_rows(table, k, add_due);
        return at_most(total, cutoffs);
    }

private:
    // In narrower bands, finding these dues takes longer than the cells that they save.
    static constexpr Size kFromWidth = 40;

    template <class AddDue>
    static Lanes cell(const Table<Lanes>& table, Size i, Size j, AddDue add_due) {
        Lanes cost = {};
        for (Size k = 0; k < table.channels; ++k, i += table.n_rows, j += table.n_columns) {
            cost = add_due(cost, table.query[i] - table.candidates[j]);
        }
        return cost;
    }

    static Lanes* clear(Buffer<Lanes>& owed, Size length) {
        std::memset(static_cast<void*>(owed.resize(n_groups(length))), 0,
                    n_groups(length) * sizeof(Lanes));
        return owed.begin();
    }

    // Also notes the range of p over each group of columns.
    template <class AddDue>
    Lanes charge_columns(const Table<Lanes>& table, Size channel, Envelope<Lanes> envelope,
                         AddDue add_due) {
        const Lanes* last = &table.last_column;
        const Size m = table.n_columns;
        const Lanes* b = table.candidates + channel * m;
        Range<Lanes>* ranges = &ranges_[channel * n_groups(m)];
        work_.spend(price::kColumnDue * m);
        const auto due_of = [=](Size group, bool is_edge) LBENHANCED_INLINE_LAMBDA {
            Lanes due = {};
            Range<Lanes> range = {};
            LBENHANCED_UNROLL
            for (int k = 0; k < kGroup; ++k) {
                const Size j = group * kGroup + k;
                if (is_edge && j == m) break;
                const Lanes p = clamp(b[j], envelope[j].lower, envelope[j].upper);
                range = k > 0 ? merge(range, {p, p}) : Range<Lanes>{p, p};
                if (is_edge && j == 0) continue;
                const Lanes gap = b[j] - p;
                due = add_due(due, is_edge ? if_less(spread<Lanes>(j), *last, gap, Lanes{}) : gap);
            }
            ranges[group] = range;
            return due;
        };
        return sum_dues(columns_.begin(), m, table.shortest - 1, due_of);
    }

    // An envelope of p over whole groups is nearly as tight as the true one, and much cheaper.
    template <class AddDue>
    Lanes charge_rows(const Table<Lanes>& table, Size channel, AddDue add_due) {
        const Size n = table.n_rows, m = table.n_columns;
        const Range<Lanes>* ranges = &ranges_[channel * n_groups(m)];
        Range<Lanes>* around = envelope_.resize(n_groups(n));
        const Band band = {-n_groups(-table.band.lowest), n_groups(table.band.highest)};
        slide([=](Size group) -> const Range<Lanes>& { return ranges[group]; }, n_groups(m), band,
              n_groups(n), around);
        const Lanes* a = table.query + channel * n;
        work_.spend(price::kKeogh * n + price::kEnvelope * n_groups(max(n, m)));
        const auto due_of = [=](Size group, bool is_edge) LBENHANCED_INLINE_LAMBDA {
            Lanes due = {};
            LBENHANCED_UNROLL
            for (int k = 0; k < kGroup; ++k) {
                const Size i = group * kGroup + k;
                if (is_edge && (i == 0 || i >= n - 1)) continue;
                due = add_due(due, excess<Lanes>(a[i], around[group]));
            }
            return due;
        };
        return sum_dues(rows_.begin(), n, n - 1, due_of);
    }

    Work& work_;
    Buffer<Lanes> rows_, columns_;
    Buffer<Range<Lanes>> ranges_, envelope_;
};

}  // namespace
}  // namespace lbenhanced

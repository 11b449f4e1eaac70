// The remaining bound: what a path must still pay for the rows and columns ahead of it, so that DTW
// can abandon early. It is LB_Improved, with the series exchanged, summed from the end.
//
// Let p be the candidate clamped to the query's envelope. In every allowed cell p_j lies between
// a_i and b_j, so c(i, j) >= (b_j - p_j)^2 + (a_i - p_j)^2. Column j is charged the first term, and
// row i the least that the second can be. The first and last rows are charged their corner cells
// instead, and the first and last columns nothing. A path pays each charge, and none twice.
//
// That holds for absolute costs too, and for the least that a step pays in place of the cost.
#pragma once

#include "dtw/amplifier.hpp"
#include "series/batch.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Adds to a sum the least that a step pays for a difference. A weight is at least the diagonal's. A
// deletion enters one row or one column, and pays at least the penalty, which the channels share.
template <class Lanes, class Cost, bool kWeighted, bool kDeletes, bool kTwice>
struct AddLeastCost {
    // A corner's cost is not paid twice.
    static constexpr bool kChargesCorners = !kTwice;

    typename Amplifier<Lanes>::Factor amplify;
    Lanes least_weight = {}, penalty = {};

    AddLeastCost(const Table<Lanes>& table, const Amplifier<Lanes>& amplifier)
        : amplify(amplifier.factor) {
        if constexpr (kWeighted) least_weight = table.by_offset[0];
        if constexpr (kDeletes) penalty = table.penalty_per_channel;
    }

    LBENHANCED_INLINE Lanes operator()(Lanes sum, Lanes difference) const {
        if constexpr (kWeighted) {
            return sum + Cost::of(amplify(difference)) * least_weight;
        } else if constexpr (kDeletes) {
            if constexpr (kTwice) difference += difference;
            return sum + min(Cost::of(amplify(difference)), penalty);
        } else {
            return Cost::add(sum, amplify(difference));
        }
    }
};

constexpr Size n_groups(Size length) { return divide_up(length, kGroup); }

// Sums charge_of(group, is_edge) from the end, adds to each `after_group` what follows that group,
// and returns the whole sum. `is_edge` is false only for groups within [1, stop).
template <class Lanes, class ChargeOf>
LBENHANCED_NO_INLINE Lanes sum_backwards(Lanes* after_group, Size length, Size stop,
                                         ChargeOf charge_of) {
    Lanes total = {};
    const auto add = [&](Size group, bool is_edge) LBENHANCED_INLINE_LAMBDA {
        after_group[group] += total;
        total += charge_of(group, is_edge);
    };
    Size group = n_groups(length) - 1;
    for (; group > 0 && group >= stop / kGroup; --group) add(group, true);
    for (; group > 0; --group) add(group, false);
    add(0, true);
    return total;
}

template <class Lanes>
class RemainingBound {
public:
    explicit RemainingBound(Work& work) : work_(work) {}

    LBENHANCED_NO_INLINE void set_to_zero(Table<Lanes>& table) {
        table.rows_ahead = {clear(rows_, table.n_rows)};
        table.columns_ahead = {clear(columns_, table.n_columns)};
    }

    // Raises it from zero, and returns whether the whole bound leaves any lane within its cutoff.
    template <class AddCost>
    LBENHANCED_NO_INLINE bool compute(const Table<Lanes>& table, Batch<Lanes>& query,
                                      Size first_channel, const Lanes& cutoffs, AddCost add_cost) {
        const Size n = table.n_rows, m = table.n_columns;
        if (table.window.width() < kFromWidth) return true;

        Lanes total = {};
        ranges_.resize(table.channels * n_groups(m));
        for (Size k = 0; k < table.channels; ++k) {
            const auto envelope = query.envelope(first_channel + k, table.window.transposed(), m);
            total += charge_columns(table, k, envelope, add_cost);
        }
        const Lanes corner = cell(table, n - 1, m - 1, add_cost);
        total += n > 1 ? cell(table, 0, 0, add_cost) + corner : corner;
        if (!at_most(total, cutoffs)) return false;

        for (Size group = 0; group < n_groups(n) - 1; ++group) rows_[group] = corner;
        // Columns past the end of a shorter candidate are dead.
        for (Size group = table.shortest / kGroup; group < n_groups(m); ++group) {
            columns_[group] = if_less(table.last_column, spread<Lanes>(group * kGroup),
                                      spread<Lanes>(kInfinity), columns_[group]);
        }
        for (Size k = 0; k < table.channels; ++k) total += charge_rows(table, k, add_cost);
        return at_most(total, cutoffs);
    }

private:
    // In narrower windows, the bound takes longer than the cells that it saves.
    static constexpr Size kFromWidth = 40;

    template <class AddCost>
    static Lanes cell(const Table<Lanes>& table, Size i, Size j, AddCost add_cost) {
        Lanes cost = {};
        if (!AddCost::kChargesCorners) return cost;
        for (Size k = 0; k < table.channels; ++k, i += table.n_rows, j += table.n_columns) {
            cost = add_cost(cost, table.query[i] - table.candidates[j]);
        }
        return cost;
    }

    static Lanes* clear(Buffer<Lanes>& ahead, Size length) {
        std::memset(static_cast<void*>(ahead.resize(n_groups(length))), 0,
                    n_groups(length) * sizeof(Lanes));
        return ahead.begin();
    }

    // Also stores the range of p over each group of columns.
    template <class AddCost>
    Lanes charge_columns(const Table<Lanes>& table, Size channel, Envelope<Lanes> envelope,
                         AddCost add_cost) {
        const Lanes* last = &table.last_column;
        const Size m = table.n_columns;
        const Lanes* b = table.candidates + channel * m;
        Range<Lanes>* ranges = &ranges_[channel * n_groups(m)];
        work_.add(work_of::kRemainingColumn * m);
        const auto charge_of = [=](Size group, bool is_edge) LBENHANCED_INLINE_LAMBDA {
            Lanes charge = {};
            Range<Lanes> range = {};
            LBENHANCED_UNROLL
            for (int k = 0; k < kGroup; ++k) {
                const Size j = group * kGroup + k;
                if (is_edge && j == m) break;
                const Lanes p = clamp(b[j], envelope[j].lower, envelope[j].upper);
                range = k > 0 ? merge(range, {p, p}) : Range<Lanes>{p, p};
                if (is_edge && j == 0) continue;
                const Lanes beyond = b[j] - p;
                charge = add_cost(
                    charge, is_edge ? if_less(spread<Lanes>(j), *last, beyond, Lanes{}) : beyond);
            }
            ranges[group] = range;
            return charge;
        };
        return sum_backwards(columns_.begin(), m, table.shortest - 1, charge_of);
    }

    // An envelope of p over whole groups is nearly as tight as the true one, and much cheaper.
    LBENHANCED_NO_INLINE const Range<Lanes>* envelope_of_groups(const Table<Lanes>& table,
                                                                Size channel) {
        const Size n = n_groups(table.n_rows), m = n_groups(table.n_columns);
        const Range<Lanes>* ranges = &ranges_[channel * m];
        const Window window = {-n_groups(-table.window.lowest), n_groups(table.window.highest)};
        slide([=](Size group) -> const Range<Lanes>& { return ranges[group]; }, m, window, n,
              envelope_.resize(n));
        work_.add(work_of::kEnvelope * max(n, m));
        return envelope_.begin();
    }

    template <class AddCost>
    Lanes charge_rows(const Table<Lanes>& table, Size channel, AddCost add_cost) {
        const Size n = table.n_rows;
        const Range<Lanes>* around = envelope_of_groups(table, channel);
        const Lanes* a = table.query + channel * n;
        work_.add(work_of::kKeogh * n);
        const auto charge_of = [=](Size group, bool is_edge) LBENHANCED_INLINE_LAMBDA {
            Lanes charge = {};
            LBENHANCED_UNROLL
            for (int k = 0; k < kGroup; ++k) {
                const Size i = group * kGroup + k;
                if (is_edge && (i == 0 || i >= n - 1)) continue;
                charge = add_cost(charge, excess<Lanes>(a[i], around[group]));
            }
            return charge;
        };
        return sum_backwards(rows_.begin(), n, n - 1, charge_of);
    }

    Work& work_;
    Buffer<Lanes> rows_, columns_;
    Buffer<Range<Lanes>> ranges_, envelope_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

// The code of DtwKernel: it sets up a table for the measure, and has it filled.
#pragma once

#include "dtw/kernel.hpp"
#include "exact/float64.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// In a narrower window, the diagonal's total takes longer to find than it saves.
constexpr Size kDiagonalFromWidth = 24;

// A cutoff that the best path is within, from the total along the diagonal.
template <class M, class Lanes>
Lanes diagonal_cutoff(const Table<Lanes>& table, Work& work) {
    const Size n = table.n_rows;
    if (table.shortest != n || table.n_columns != n || table.window.width() < kDiagonalFromWidth)
        return spread<Lanes>(kInfinity);
    Lanes total = {};
    for (Size t = 0; t < n; ++t) {
        total = total_at<M>(total, Barred{}, Barred{},
                            table.template cell_at<M, !M::kPerChannel>(t, t));
    }
    work.add(2 * work_of::kCell * table.channels * n);
    return cutoff_from_path(total, n_roundings(2 * n, table.channels, kReads<M, kPenalty>));
}

// A path that needs a radius of r takes at least 2r steps off the diagonal.
template <class Lanes>
LBENHANCED_NO_INLINE Size affordable_radius(const Lanes& cutoffs, const Lanes& penalties,
                                            Size radius) {
    double widest = 0;
    for (int lane = 0; lane < kWidth<Lanes>; ++lane) {
        const double cutoff = each_lane(&cutoffs)[lane], penalty = each_lane(&penalties)[lane];
        if (cutoff >= 2 * penalty * radius) return radius;
        if (cutoff > 2 * penalty * widest) widest = cutoff / (2 * penalty);
    }
    return static_cast<Size>(widest);
}

// Sets each lane's last column, and returns by how much its window overhangs. That is measured from
// the edges of the common window, so that float32 holds it exactly.
template <class Lanes>
LBENHANCED_NO_INLINE Range<Lanes> fit_lanes(Table<Lanes>& table, const Batch<Lanes>& batch,
                                            Size radius) {
    Range<Lanes> overhang = {};
    for (int lane = 0; table.shortest < table.n_columns && lane < kWidth<Lanes>; ++lane) {
        const Size length = batch.length_of(lane);
        Window window = Window::of(radius, table.n_rows, length, length);
        if (window.covers(table.n_rows, length)) window = table.window;
        each_lane(&table.last_column)[lane] = length - 1;
        each_lane(&overhang.lower)[lane] = table.common.lowest - window.lowest;
        each_lane(&overhang.upper)[lane] = window.highest - table.common.highest;
    }
    return overhang;
}

// Each lane's total, from the live columns of the last row.
template <class Lanes>
LBENHANCED_NO_INLINE Lanes last_cells(const Table<Lanes>& table, const Batch<Lanes>& batch,
                                      Span live) {
    Lanes totals = spread<Lanes>(kInfinity);
    if (live.first > live.last) return totals;
    if (table.shortest == table.n_columns)
        return live.last == table.n_columns - 1 ? table.row[live.last] : totals;
    for (int lane = 0; lane < batch.count(); ++lane) {
        const Size j = batch.length_of(lane) - 1;
        if (j >= live.first && j <= live.last)
            each_lane(&totals)[lane] = each_lane(table.row + j)[lane];
    }
    return totals;
}

template <class Lanes>
template <class M>
Lanes DtwKernel<Lanes>::run(Batch<Lanes>& queries, Batch<Lanes>& batch, const Metric& metric,
                            const Lanes& given_cutoffs, bool has_cutoffs) {
    const Size n_tables = M::kPerChannel || metric.independent ? batch.channels() : 1;
    auto table =
        Table<Lanes>::of(metric.radius, queries.length(), batch.shortest(), batch.length());
    table.channels = batch.channels() / n_tables;
    Range<Lanes> overhang = fit_lanes(table, batch, metric.radius);
    inputs.template set_constants<M>(table, batch, metric, amplifier);
    work_.add(work_of::kBatch);

    const Lanes cutoffs = batch.in_used_lanes(given_cutoffs);
    Lanes total = {};
    for (Size channel = 0; channel < n_tables && at_most(total, cutoffs); ++channel) {
        table.query = queries.values(channel);
        table.candidates = batch.values(channel);
        Lanes left = cutoffs - total;
        // In float32 only seeds have no cutoff, and they are near enough for the diagonal to help.
        if constexpr (std::is_same_v<Lanes, Floats> ||
                      (kAllows<M, kDiagonalCutoff> && !std::is_same_v<Lanes, Shorts>)) {
            if (!has_cutoffs) left = min(left, diagonal_cutoff<M>(table, work_));
        }
        if constexpr (kAllows<M, kNarrowerWindow>) {
            const Size radius = affordable_radius(left, table.penalty, metric.radius);
            table.set_radius(radius);
            overhang = fit_lanes(table, batch, radius);
        }
        remaining_.set_to_zero(table);
        // One pair alone never has a cutoff.
        if constexpr ((kAllows<M, kCellBounds> ||
                       kAllows<M, kDeletionBounds>)&&!std::is_same_v<Lanes, double>) {
            using AddCost = AddLeastCost<Lanes, typename M::Cost, kReads<M, kWeight>,
                                         kAllows<M, kDeletionBounds>, kAllows<M, kPaidTwice>>;
            // A bound at the least weight says nothing of a wide window.
            const bool is_weak = kReads<M, kWeight> && 2 * table.window.width() > table.n_rows;
            if (has_cutoffs && !is_weak &&
                !remaining_.compute(table, queries, channel, left, AddCost(table, amplifier))) {
                return spread<Lanes>(kInfinity);
            }
        }
        amplifier.apply(table, channel, work_);
        inputs.template set_terms<M>(table);
        if constexpr (std::is_same_v<Lanes, Doubles>) {
            if (trace_) {
                trace_->open(table);
                const Span live = fill_.template run<M, true>(table, left, overhang, batch.count());
                const Lanes channel_total = last_cells(table, batch, live);
                trace_->walk(table, batch, channel, channel_total);
                total += channel_total;
                continue;
            }
        }
        total += last_cells(table, batch,
                            fill_.template run<M, false>(table, left, overhang, batch.count()));
    }
    return total;
}

template <class Lanes>
Lanes DtwKernel<Lanes>::totals(Batch<Lanes>& queries, Batch<Lanes>& candidates,
                               const Metric& metric, const Lanes& cutoffs, bool has_cutoffs) {
    return under(metric, [&](auto measure) -> Lanes {
        using M = decltype(measure);
        constexpr Shortcut kNeeded = std::is_same_v<Lanes, Shorts> ? kSieve : kFloat32;
        if constexpr (std::is_same_v<Scalar<Lanes>, double> || kAllows<M, kNeeded>) {
            using InSieve = typename M::InSieve;
            using Run =
                std::conditional_t<kNeeded == kSieve && !std::is_void_v<InSieve>, InSieve, M>;
            return this->template run<Run>(queries, candidates, metric, cutoffs, has_cutoffs);
        } else {
            throw Fault{"A measure was run in a precision that it does not allow."};
        }
    });
}

}  // namespace lbenhanced::LBENHANCED_ISA

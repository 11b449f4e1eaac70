// The cost of a pair of series in each lane, under any measure, with early abandoning. The queries
// have one length.
//
// A cutoff on the cost goes in. A lane within it gets its exact cost; any other gets the cost of
// some path, or infinity, above the cutoff. Callers leave slack in the cutoff for rounding.
#pragma once

#include "../batch.hpp"
#include "fill.hpp"
#include "look_ahead.hpp"
#include "prices.hpp"
#include "trace.hpp"

namespace lbenhanced {
namespace {

// What a table takes of the differences, the parameters and the values. The sieve amplifies them.
struct Unamplified {
    template <class Lanes>
    LBENHANCED_INLINE Lanes operator()(Lanes gap) const {
        return gap;
    }
    template <class Lanes>
    Lanes rate(double parameter) const {
        return spread<Lanes>(parameter);
    }
    template <class Lanes>
    void apply(Table<Lanes>&, Size) const {}
};

// A cutoff for float64 lanes that every pair within a distance is within. Several costs share one
// root, and the look-ahead rounds otherwise than the path does.
double exact_cutoff(const Traits& traits, double distance, Size n_links, Size channels) {
    const double relative = 2 * n_roundings(n_links, channels, traits.has_toll) * 0x1p-53;
    return min(traits.norm.power(distance) * (1 + relative) + DBL_MIN, DBL_MAX);
}

// 16 bits lack the range for weights.
template <class M, class Lanes>
constexpr bool kRunsIn = !(kIsWeighted<M> && std::is_same_v<Scalar<Lanes>, Short>);

template <class Lanes>
class Dtw {
public:
    // Doubles can leave their paths in a trace.
    explicit Dtw(Work& work, Trace* trace = nullptr)
        : work_(work), trace_(trace), prices_(work), look_ahead_(work), fill_(work) {}

    // With `look_ahead`, a path is abandoned once what it must still pay takes it past the cutoff.
    template <class Amplify = Unamplified>
    Lanes costs(Batch<Lanes>& query, Batch<Lanes>& batch, const Metric& metric, const Lanes& wanted,
                bool look_ahead, Amplify amplify = {}) {
        return under(metric, [&](auto measure) {
            using M = decltype(measure);
            if constexpr (kRunsIn<M, Lanes>) {
                return this->template run<M>(query, batch, metric, wanted, look_ahead, amplify);
            } else {
                return Lanes{};
            }
        });
    }

    void set_weighting(Weighting weighting) { prices_.set_weighting(weighting); }

    Size n_cells() const { return fill_.n_cells(); }

private:
    // In a narrower band, the cost of the diagonal takes longer to find than it saves.
    static constexpr Size kDiagonalFromWidth = 24;

    template <class M, class Amplify>
    LBENHANCED_NO_INLINE Lanes run(Batch<Lanes>& query, Batch<Lanes>& batch, const Metric& metric,
                                   const Lanes& wanted, bool look_ahead, Amplify amplify) {
        const Size n_tables = M::kPerChannel || metric.independent ? batch.channels() : 1;
        Table<Lanes> table =
            Table<Lanes>::of(metric.window, query.length(), batch.shortest(), batch.length());
        table.channels = batch.channels() / n_tables;
        Range<Lanes> reach = fit_lanes(table, batch, metric.window);
        prices_.template set_rates<M>(table, batch, metric, amplify);
        work_.spend(price::kBatch);

        const Lanes cutoffs = batch.in_used_lanes(wanted);
        Lanes total = {};
        for (Size channel = 0; channel < n_tables && at_most(total, cutoffs); ++channel) {
            table.query = query.values(channel);
            table.candidates = batch.values(channel);
            Lanes left = cutoffs - total;
            if constexpr (!std::is_same_v<M, SquaredDtw> && !std::is_same_v<Scalar<Lanes>, Short>) {
                if (!look_ahead) left = min(left, ceiling<M>(table));
            }
            if constexpr (M::kHasToll) {
                const Size window = affordable_window(left, table.toll, metric.window);
                table.set_window(window);
                reach = fit_lanes(table, batch, window);
            }
            using AddDue = Due<Lanes, typename M::Cost, kIsWeighted<M>, M::kSkips, Amplify>;
            // Dues at the least weight say nothing of a wide band.
            if (!look_ahead || (kIsWeighted<M> && 2 * table.band.width() > table.n_rows)) {
                look_ahead_.skip(table);
            } else if (!look_ahead_.charge(table, query, channel, left, AddDue(table, amplify))) {
                return spread<Lanes>(kInfinity);
            }
            amplify.apply(table, channel);
            prices_.template set_notes<M>(table);
            if constexpr (std::is_same_v<Lanes, Doubles>) {
                if (trace_) {
                    trace_->open(table);
                    const Lanes own = fill<M, true>(table, batch, left, reach);
                    trace_->walk(table, batch, channel, own);
                    total += own;
                    continue;
                }
            }
            total += fill<M, false>(table, batch, left, reach);
        }
        return total;
    }

    template <class M, bool kTraced>
    Lanes fill(Table<Lanes>& table, const Batch<Lanes>& batch, const Lanes& cutoffs,
               const Range<Lanes>& reach) {
        return last_cells(table, batch,
                          fill_.template run<M, kTraced>(table, cutoffs, reach, batch.count()));
    }

    // A cutoff that the best path is within: the cost of the diagonal, with slack for rounding.
    template <class M>
    Lanes ceiling(const Table<Lanes>& table) {
        using Limits = std::numeric_limits<Scalar<Lanes>>;
        const Size n = table.n_rows;
        const double share = n_roundings(2 * n, table.channels, M::kHasToll) * Limits::epsilon();
        if (table.shortest != n || table.n_columns != n || share > 1 ||
            table.band.width() < kDiagonalFromWidth) {
            return spread<Lanes>(kInfinity);
        }
        Lanes total = {};
        for (Size t = 0; t < n; ++t) {
            total = total_at<M>(total, Barred{}, Barred{},
                                table.template cell_at<M, !M::kPerChannel>(t, t));
        }
        work_.spend(2 * price::kCell * table.channels * n);
        return total * spread<Lanes>(1 + 2 * share) + spread<Lanes>(Limits::min());
    }

    // A path that needs a radius of r takes at least 2r steps off the diagonal.
    static LBENHANCED_NO_INLINE Size affordable_window(const Lanes& cutoffs, const Lanes& tolls,
                                                       Size window) {
        double widest = 0;
        for (int lane = 0; lane < kWidth<Lanes>; ++lane) {
            const double cutoff = each_lane(&cutoffs)[lane], toll = each_lane(&tolls)[lane];
            if (cutoff >= 2 * toll * window) return window;
            if (cutoff > 2 * toll * widest) widest = cutoff / (2 * toll);
        }
        return static_cast<Size>(widest);
    }

    // Sets each lane's last column, and returns how far its band reaches. That is measured from the
    // common band's edges, so that float32 holds it exactly.
    static LBENHANCED_NO_INLINE Range<Lanes> fit_lanes(Table<Lanes>& table,
                                                       const Batch<Lanes>& batch, Size window) {
        Range<Lanes> reach = {};
        for (int lane = 0; table.shortest < table.n_columns && lane < kWidth<Lanes>; ++lane) {
            const Size length = batch.length_of(lane);
            Band own = Band::of(window, table.n_rows, length, length);
            if (own.covers(table.n_rows, length)) own = table.band;
            each_lane(&table.last_column)[lane] = length - 1;
            each_lane(&reach.lower)[lane] = table.common.lowest - own.lowest;
            each_lane(&reach.upper)[lane] = own.highest - table.common.highest;
        }
        return reach;
    }

    static LBENHANCED_NO_INLINE Lanes last_cells(const Table<Lanes>& table,
                                                 const Batch<Lanes>& batch, Span live) {
        Lanes costs = spread<Lanes>(kInfinity);
        if (live.first > live.last) return costs;
        if (table.shortest == table.n_columns)
            return live.last == table.n_columns - 1 ? table.row[live.last] : costs;
        for (int lane = 0; lane < batch.count(); ++lane) {
            const Size j = batch.length_of(lane) - 1;
            if (j >= live.first && j <= live.last) {
                each_lane(&costs)[lane] = each_lane(table.row + j)[lane];
            }
        }
        return costs;
    }

    Work& work_;
    Trace* trace_;
    Prices<Lanes> prices_;
    LookAhead<Lanes> look_ahead_;
    Fill<Lanes> fill_;
};

}  // namespace
}  // namespace lbenhanced

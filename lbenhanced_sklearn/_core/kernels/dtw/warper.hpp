// Windowed DTW of one query against a batch, with early abandoning.
//
// A cutoff on the cost goes in. A lane within it gets its exact cost; any other gets the cost of some
// path, or infinity, above the cutoff. Callers leave slack in the cutoff for rounding.
#pragma once

#include "../batch.hpp"
#include "strip.hpp"

namespace lbenhanced {
namespace {

#ifndef STRIP
#define STRIP 4
#endif
#ifndef TRIMW
#define TRIMW 24
#endif
// Rows filled together: more hide more latency, until they no longer fit in registers.
constexpr int kStripRows = STRIP;

// In a band this narrow, trimming dead columns costs more in branches than it saves in cells.
constexpr Size kNarrowBand = TRIMW;

template <class Lanes>
class Warper {
public:
    explicit Warper(Work& work) : work_(work) {}

    // With `look_ahead`, a path is abandoned once what it must still pay takes it past the cutoff.
    Lanes costs(Query<Lanes>& query, Batch<Lanes>& batch, Metric metric, Scalar<Lanes> cutoff,
                bool look_ahead) {
        const Size n = query.length(), m = batch.length();
        const Size n_tables = metric.independent ? batch.channels() : 1;
        Table<Lanes> table = {};
        table.n_rows = n;
        table.n_columns = m;
        table.channels = batch.channels() / n_tables;
        table.band = Band::of(metric.window, n, batch.shortest(), m);
        table.common = Band::of(metric.window, n, m, batch.shortest());
        table.penalties = mark_band_edges(table, batch, metric.window);
        table.row = row_.resize(m + 1 + kStripRows) + 1;
        work_.spend(price::kBatch);

        const Lanes cutoffs = batch.in_used_lanes(cutoff);
        Lanes total = {};
        for (Size channel = 0; channel < n_tables && at_most(total, cutoffs); ++channel) {
            table.query = query.values(channel);
            table.candidates = batch.values(channel);
            table.limits = set_limits(table, query, batch, channel, cutoffs - total, look_ahead);
            total += table.channels > 1 ? fill<true>(table, batch) : fill<false>(table, batch);
        }
        return total;
    }

    // The cells filled so far, counted once for each candidate in the batch.
    Size n_cells() const { return n_cells_; }

private:
    const Lanes* mark_band_edges(const Table<Lanes>& table, const Batch<Lanes>& batch, Size window) {
        const Band band = table.band, common = table.common;
        Lanes* penalties = penalties_.resize(band.width() + 2 * kStripRows);
        penalties += kStripRows - band.lowest;
        // Measured from the common band's edges, so that float32 holds them exactly.
        Lanes below = {}, above = {};
        if (!(band == common)) {
            for (int lane = 0; lane < kWidth<Lanes>; ++lane) {
                const Size length = batch.length_of(lane);
                const Band own = Band::of(window, table.n_rows, length, length);
                const bool is_free = own.covers(table.n_rows, length);
                each_lane(&below)[lane] = common.lowest - (is_free ? band : own).lowest;
                each_lane(&above)[lane] = (is_free ? band : own).highest - common.highest;
            }
        }
        const Lanes barred = spread<Lanes>(kInfinity);
        for (Size k = 0; k < min<Size>(kStripRows, common.width()); ++k) {
            penalties[common.lowest + k] = penalties[common.highest - k] = Lanes{};
        }
        for (Size k = 1; k <= common.lowest - band.lowest + kStripRows; ++k) {
            penalties[common.lowest - k] = if_less(below, spread<Lanes>(k), barred, Lanes{});
        }
        for (Size k = 1; k <= band.highest - common.highest + kStripRows; ++k) {
            penalties[common.highest + k] = if_less(above, spread<Lanes>(k), barred, Lanes{});
        }
        return penalties;
    }

    // A path in column j has yet to pay for every later column, at least its distance to the
    // query's envelope, and for the last column the corner cell.
    const Lanes* set_limits(const Table<Lanes>& table, Query<Lanes>& query, Batch<Lanes>& batch,
                            Size first_channel, Lanes cutoffs, bool look_ahead) {
        const Size n = table.n_rows, m = table.n_columns, shortest = batch.shortest();
        Lanes* limits = limits_.resize(m);
        Lanes last_column = {};
        for (int lane = 0; lane < kWidth<Lanes>; ++lane) {
            each_lane(&last_column)[lane] = batch.length_of(lane) - 1;
        }
        // First the least that each column pays.
        Lanes corner = {};
        if (!look_ahead) std::memset(static_cast<void*>(limits), 0, m * sizeof(Lanes));
        for (Size k = 0; look_ahead && k < table.channels; ++k) {
            const auto envelope = query.envelope(first_channel + k, table.band.transposed(), m);
            const Lanes* values = table.candidates + k * m;
            for (Size j = 0; j < m; ++j) {
                limits[j] = add_square(k ? limits[j] : Lanes{}, excess<Lanes>(values[j], envelope[j]));
            }
            corner = add_square(corner, spread<Lanes>(table.query[k * n + n - 1]) - values[m - 1]);
        }
        Lanes limit = cutoffs - corner;
        Size j = m - 1;
        for (; j >= shortest - 1; --j) {
            const Lanes column = spread<Lanes>(j), own = limits[j];
            const Lanes at_end = if_less(last_column, column, spread<Lanes>(-1), cutoffs);
            limits[j] = if_less(column, last_column, limit, at_end);
            limit = if_less(column, last_column, limit - own, limit);
        }
        for (; j >= 0; --j) {
            const Lanes own = limits[j];
            limits[j] = limit;
            limit = limit - own;
        }
        work_.spend(price::kKeogh * m * (1 + (look_ahead ? table.channels : 0)));
        return limits;
    }

    template <bool kMultichannel>
    Lanes fill(const Table<Lanes>& table, const Batch<Lanes>& batch) {
        Lanes costs = spread<Lanes>(kInfinity);
        if (!at_most(Lanes{}, table.limits[0])) return costs;
        table.row[-1] = Lanes{};
        LiveColumns live = {-1, -1};
        Size top = 0;
        if (!fill_strips<kStripRows, kMultichannel>(table, top, live, batch.count()) ||
            !fill_strips<1, kMultichannel>(table, top, live, batch.count())) {
            return costs;
        }
        for (int lane = 0; lane < batch.count(); ++lane) {
            const Size j = batch.length_of(lane) - 1;
            if (j >= live.first && j <= live.last) {
                each_lane(&costs)[lane] = each_lane(table.row + j)[lane];
            }
        }
        return costs;
    }

    // Advances `top` by whole strips. Returns whether any lane is still alive.
    template <int kRows, bool kMultichannel>
    bool fill_strips(const Table<Lanes>& table, Size& top, LiveColumns& live, int n_candidates) {
        const Size cell_price = price::kCell + price::kExtraChannel * (table.channels - 1);
        for (; top + kRows <= table.n_rows; top += kRows) {
            const LiveColumns filled = Strip<Lanes, kRows, kMultichannel>(table, top).fill(live);
            Size n_cells = 0;
            LBENHANCED_UNROLL
            for (Size i = top; i < top + kRows; ++i) {
                live.first = max(filled.first, i + table.band.lowest);
                live.last = min(filled.last, i + table.band.highest);
                n_cells += max<Size>(0, live.last - live.first + 1);
            }
            n_cells_ += n_cells * n_candidates;
            work_.spend(price::kStrip + cell_price * n_cells);
            if (!trim(table, live)) return false;
            table.row[live.first - 1] = spread<Lanes>(kInfinity);
        }
        return true;
    }

    static LBENHANCED_INLINE bool trim(const Table<Lanes>& table, LiveColumns& live) {
        const auto is_live = [&](Size j) { return at_most(table.row[j], table.limits[j]); };
        if (table.band.width() <= kNarrowBand) {
            unsigned lanes = 0;
            for (Size j = live.first; j <= live.last; ++j) lanes |= is_live(j);
            return lanes;
        }
        while (live.first <= live.last && !is_live(live.first)) ++live.first;
        if (live.first > live.last) return false;
        while (!is_live(live.last)) --live.last;
        return true;
    }

    Work& work_;
    Size n_cells_ = 0;
    Buffer<Lanes> row_, limits_, penalties_;
};

}  // namespace
}  // namespace lbenhanced

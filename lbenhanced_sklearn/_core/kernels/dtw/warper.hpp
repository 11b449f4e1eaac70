// Windowed DTW of one query against a batch, with early abandoning.
//
// A cutoff on the cost goes in. A lane within it gets its exact cost; any other gets the cost of
// some path, or infinity, above the cutoff. Callers leave slack in the cutoff for rounding.
#pragma once

#include "filler.hpp"
#include "look_ahead.hpp"
#include "wavefront.hpp"

namespace lbenhanced {
namespace {

template <class Lanes>
class Warper {
public:
    explicit Warper(Work& work) : work_(work), look_ahead_(work) {}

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
        work_.spend(price::kBatch);

        const Lanes cutoffs = batch.in_used_lanes(cutoff);
        Lanes total = {};
        for (Size channel = 0; channel < n_tables && at_most(total, cutoffs); ++channel) {
            table.query = query.values(channel);
            table.candidates = batch.values(channel);
            const Lanes left = cutoffs - total;
            const bool is_open =
                look_ahead_.measure(table, query, batch, channel, left, look_ahead);
            total += is_open ? fill(table, batch, metric.window, left) : spread<Lanes>(kInfinity);
        }
        return total;
    }

    // The cells filled so far, counted once for each candidate in the batch.
    Size n_cells() const { return n_cells_; }

private:
    const Lanes* mark_band_edges(const Table<Lanes>& table, const Batch<Lanes>& batch,
                                 Size window) {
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

    Lanes fill(Table<Lanes>& table, const Batch<Lanes>& batch, Size window, Lanes cutoffs) {
        const bool is_square = table.n_rows == batch.shortest() && table.n_rows == batch.length();
        if (is_square && table.channels == 1 && table.band.highest <= kMaxWavefrontRadius) {
            const Wavefront<Lanes> wavefront = fill_narrow_band(table, cutoffs);
            n_cells_ += wavefront.n_cells * batch.count();
            work_.spend(price::kCell * wavefront.n_cells);
            return wavefront.costs;
        }
        table.penalties = mark_band_edges(table, batch, window);
        table.row = row_.resize(table.n_columns + 1 + kStripRows) + 1;
        const Frontier frontier = fill_table(table, cutoffs, work_);
        n_cells_ += frontier.n_cells * batch.count();
        Lanes costs = spread<Lanes>(kInfinity);
        for (int lane = 0; frontier.is_alive() && lane < batch.count(); ++lane) {
            const Size j = batch.length_of(lane) - 1;
            if (j >= frontier.live.first && j <= frontier.live.last) {
                each_lane(&costs)[lane] = each_lane(table.row + j)[lane];
            }
        }
        return costs;
    }

    Work& work_;
    LookAhead<Lanes> look_ahead_;
    Size n_cells_ = 0;
    Buffer<Lanes> row_, penalties_;
};

}  // namespace
}  // namespace lbenhanced

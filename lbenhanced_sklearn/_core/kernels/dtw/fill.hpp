// Fills a table with the kernel that suits its shape, and owns the scratch that this takes.
#pragma once

#include "../buffer.hpp"
#include "strips.hpp"
#include "wavefront.hpp"

namespace lbenhanced {
namespace {

template <class Lanes>
class Fill {
public:
    explicit Fill(Work& work) : work_(work) {}

    // Leaves the last row in `table.row`, and returns the columns of it that may be live. `reach`
    // tells by how many diagonals each lane's own band passes the common one, on either side.
    template <class M, bool kTraced>
    Span run(Table<Lanes>& table, const Lanes& cutoffs, const Range<Lanes>& reach,
             int n_candidates) {
        const Band band = table.band;
        table.row = row_.resize(table.n_columns + 1 + kStripRows) + 1;
        if constexpr (kHasWavefront<M> && !kTraced) {
            const Size last = table.n_columns - 1;
            if (table.channels == 1 && table.n_rows == table.n_columns &&
                table.shortest == table.n_columns && band.highest <= kMaxWavefrontRadius) {
                const Wavefront<Lanes> wavefront = fill_narrow_band<M>(table, cutoffs);
                n_cells_ += wavefront.n_cells * n_candidates;
                work_.spend(price::kCell * wavefront.n_cells);
                table.row[last] = wavefront.costs;
                return {last, last};
            }
        }
        table.penalties = mark_band_edges(band, table.common, reach);
        const Frontier frontier = fill_by_strips<M, kTraced>(table, cutoffs, work_);
        n_cells_ += frontier.n_cells * n_candidates;
        return frontier.live;
    }

    // The cells filled so far, counted once for each candidate.
    Size n_cells() const { return n_cells_; }

private:
    LBENHANCED_NO_INLINE const Lanes* mark_band_edges(Band band, Band common,
                                                      const Range<Lanes>& reach) {
        Lanes* penalties = penalties_.resize(band.width() + 2 * kStripRows);
        penalties += kStripRows - band.lowest;
        const Lanes barred = spread<Lanes>(kInfinity);
        for (Size k = 0; k < min<Size>(kStripRows, common.width()); ++k) {
            penalties[common.lowest + k] = penalties[common.highest - k] = Lanes{};
        }
        for (Size k = 1; k <= common.lowest - band.lowest + kStripRows; ++k) {
            penalties[common.lowest - k] = if_less(reach.lower, spread<Lanes>(k), barred, Lanes{});
        }
        for (Size k = 1; k <= band.highest - common.highest + kStripRows; ++k) {
            penalties[common.highest + k] = if_less(reach.upper, spread<Lanes>(k), barred, Lanes{});
        }
        return penalties;
    }

    Work& work_;
    Size n_cells_ = 0;
    Buffer<Lanes> row_, penalties_;
};

}  // namespace
}  // namespace lbenhanced

// Fills a table with the kernel that suits its shape, and owns the scratch that this takes.
#pragma once

#include "base/buffer.hpp"
#include "dtw/strips.hpp"
#include "dtw/wavefront.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Lanes>
class Fill {
public:
    explicit Fill(Work& work) : work_(work) {}

    // Leaves the last row in `table.row`, and returns the columns of it that may be live.
    // `overhang` tells by how many diagonals each lane's own window passes the common one, on
    // either side.
    template <class M, bool kTraced>
    Span run(Table<Lanes>& table, const Lanes& cutoffs, const Range<Lanes>& overhang,
             int n_candidates) {
        const Window window = table.window;
        table.row = row_.resize(table.n_columns + 1 + kStripRows, work_) + 1;
        if constexpr (kMaxWavefrontRadius<M, Lanes> >= 0 && !kTraced) {
            const Size last = table.n_columns - 1;
            if (table.channels == 1 && table.n_rows == table.n_columns &&
                table.shortest == table.n_columns &&
                window.highest <= kMaxWavefrontRadius<M, Lanes>) {
                const Wavefront<Lanes> wavefront = fill_narrow_window<M>(table, cutoffs);
                n_cells_ += wavefront.n_cells * n_candidates;
                work_.add(work_of::kCell * wavefront.n_cells);
                table.row[last] = wavefront.totals;
                return {last, last};
            }
        }
        table.window_mask = mask_window_edges(window, table.common, overhang);
        const Frontier frontier = fill_by_strips<M, kTraced>(table, cutoffs, work_);
        n_cells_ += frontier.n_cells * n_candidates;
        return frontier.live;
    }

    // The cells filled so far, counted once for each candidate.
    Size n_cells() const { return n_cells_; }

private:
    LBENHANCED_NO_INLINE const Lanes* mask_window_edges(Window window, Window common,
                                                        const Range<Lanes>& overhang) {
        Lanes* window_mask = window_mask_.resize(window.width() + 2 * kStripRows);
        window_mask += kStripRows - window.lowest;
        const Lanes barred = spread<Lanes>(kInfinity);
        for (Size k = 0; k < min<Size>(kStripRows, common.width()); ++k) {
            window_mask[common.lowest + k] = window_mask[common.highest - k] = Lanes{};
        }
        for (Size k = 1; k <= common.lowest - window.lowest + kStripRows; ++k) {
            window_mask[common.lowest - k] =
                if_less(overhang.lower, spread<Lanes>(k), barred, Lanes{});
        }
        for (Size k = 1; k <= window.highest - common.highest + kStripRows; ++k) {
            window_mask[common.highest + k] =
                if_less(overhang.upper, spread<Lanes>(k), barred, Lanes{});
        }
        return window_mask;
    }

    Work& work_;
    Size n_cells_ = 0;
    Buffer<Lanes> row_, window_mask_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

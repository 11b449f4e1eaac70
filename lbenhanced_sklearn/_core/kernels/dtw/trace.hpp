// The best paths of a batch, from two bits a lane for each cell: whether a best step into it comes
// from the diagonal, and whether one comes from above. Between equal totals they count in that
// order.
#pragma once

#include "dtw/table.hpp"
#include "series/batch.hpp"

namespace lbenhanced::LBENHANCED_ISA {

struct Link {
    std::int32_t row, column;
};

constexpr Fault kNoPath = {"An alignment found no path."};

using Path = Run<Link>;  // From the last cell to the first.

class Trace {
public:
    // A cell's bits take one byte, so wider vectors leave lanes empty.
    static constexpr int kLanes = kWidth<Doubles> < 4 ? kWidth<Doubles> : 4;

    explicit Trace(Work& work) : work_(work) {}

    // Gives the table room for its moves, and for those of a strip's cells outside the window.
    LBENHANCED_NO_INLINE void open(Table<Doubles>& table) {
        const Size width = table.window.width() + 2 * kStripRows;
        const bool is_slanted = width < table.n_columns;
        try {
            table.moves = moves_.resize(table.n_rows * min(width, table.n_columns));
        } catch (OutOfMemory& error) {
            error.way_out =
                "A warping path takes a byte for each cell in the window, which widens by the "
                "difference in length. Narrow the window, or resample the series to a shorter "
                "length. A distance alone needs no such table.";
            throw;
        }
        table.moves_per_row = is_slanted ? width - 1 : table.n_columns;
        if (is_slanted) table.moves += kStripRows - table.window.lowest;
    }

    // Walks back through a filled table, the `number`-th of its batch. No lane may be abandoned.
    LBENHANCED_NO_INLINE void walk(const Table<Doubles>& table, const Batch<Doubles>& batch,
                                   Size number, const Doubles& totals) {
        longest_ = table.n_rows + table.n_columns;
        Link* const links =
            links_.resize((number + 1) * kLanes * longest_) + number * kLanes * longest_;
        Size* const counts = counts_.resize((number + 1) * kLanes) + number * kLanes;
        const std::uint8_t* const moves = table.moves;
        const Size per_row = table.moves_per_row;
        Size rows[kLanes], columns[kLanes];
        for (int lane = 0; lane < kLanes; ++lane) {
            const bool is_used = lane < batch.count();
            if (is_used && !(each_lane(&totals)[lane] < kInfinity)) throw kNoPath;
            rows[lane] = is_used ? table.n_rows - 1 : -1;
            columns[lane] = batch.length_of(lane) - 1;
        }
        // The lanes take turns, since each step waits for a load.
        for (Size step = 0, n_left = batch.count(); n_left > 0;) {
            if (step > 0) work_.pass_time(work_of::kMiss * kStepsPerPoll);
            for (const Size pause = step + kStepsPerPoll; step < pause && n_left > 0; ++step) {
                LBENHANCED_UNROLL
                for (int lane = 0; lane < kLanes; ++lane) {
                    const Size i = rows[lane], j = columns[lane];
                    if (i < 0) continue;
                    links[lane * longest_ + step] = {std::int32_t(i), std::int32_t(j)};
                    const unsigned bits = moves[i * per_row + j] >> 2 * lane;
                    const unsigned is_diagonal = bits & 1, is_above = bits >> 1 & 1;
                    rows[lane] -= is_diagonal | is_above;
                    columns[lane] -= is_diagonal | (is_above ^ 1);
                    if (rows[lane] >= 0) continue;
                    counts[lane] = step + 1;
                    --n_left;
                }
            }
        }
        work_.add(work_of::kLink * longest_ * batch.count());
    }

    Path path(Size number, int lane) const {
        const Link* first = &links_[(number * kLanes + lane) * longest_];
        return {first, first + counts_[number * kLanes + lane]};
    }

private:
    static constexpr Size kStepsPerPoll = 1 << 16;

    Work& work_;
    Size longest_ = 0;
    Buffer<std::uint8_t> moves_;
    Buffer<Link> links_;
    Buffer<Size> counts_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

// Three anti-diagonals take turns. In each, entry `height` stands for the row above, and every
// entry before that which is not allowed is infinite.
#include "alignment/kernel.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// What is made infinite after the last allowed entry: the rest of its vector, and the three entries
// that may have been allowed when the array was last used.
constexpr int kCleared = kWidth<Doubles> < 4 ? 4 : kWidth<Doubles>;

template <Keeps kKeeps, class Steps, class CostsAt>
LBENHANCED_NO_INLINE void AlignmentKernel::fill_block(Rows& rows, CostsAt costs_at) {
    const StepPattern pattern = request_.pattern;
    const Size n_totals = Steps::count_planes(pattern),
               n_all = (1 + (kKeeps == kStarts)) * n_totals;
    const Size bottom = rows.rows.stop - 1, height = length_of(rows.rows);
    const Size starts_until = last_start(request_, rows.rows);
    const Size ends_from = rows.end ? first_end(request_) : block_.first + block_.count;
    const Size stride = planes_.stride, row_stride = rows.row_stride, count = block_.count;
    AntiDiagonals planes = planes_;
    double* row = rows.row;
    std::uint8_t* moves = rows.moves.bytes;

    for (Size k = 0, t = block_.first; k < count; ++k, ++t, ++row) {
        const Interval entries = block_.entries[k];
        const auto costs = costs_at(k);
        double* const next = planes.next;
        if constexpr (kKeeps == kMoves) moves[0] = static_cast<std::uint8_t>(entries.first);
        Steps::template fill<kKeeps>(pattern, planes, entries, costs, moves + (kKeeps == kMoves));
        for (Size at = entries.stop; at < n_totals * stride && entries.stop < height;
             at += stride) {
            for (int r = 0; r < kCleared; r += kWidth<Doubles>)
                store_lanes(spread<Doubles>(kInfinity), next + at + r);
        }

        // Only the two outermost cells can be on the table's border.
        const auto try_start = [&](Size r) LBENHANCED_INLINE_LAMBDA {
            const double cost = costs.one(r);
            if (kKeeps != kStarts && !(cost <= next[r])) return;  // Costs may be negative.
            next[r] = cost;
            if constexpr (kKeeps == kMoves) Moves::mark_start(moves, r, n_runs(pattern));
            if constexpr (kKeeps == kStarts)
                next[n_totals * stride + r] = static_cast<double>(origin_ + t);
        };
        if constexpr (kKeeps == kStarts) {
            if (t <= starts_until) try_start(height - 1);
        } else if ((t <= starts_until || t >= ends_from) && entries.first < entries.stop) {
            const Size outermost[] = {entries.first, entries.stop - 1};
            for (const Size r : outermost) {
                const Size i = bottom - r;
                if (may_start(request_, i, t - i)) try_start(r);
                if (t >= ends_from) rows.end->offer(request_, i, t - i, next[r]);
            }
        }

        for (Size plane = 0; plane < n_all; ++plane) {
            next[plane * stride + height] = row[plane * row_stride];
            row[plane * row_stride] = next[plane * stride];
        }
        planes = {planes.last, next, planes.older, stride};
        if constexpr (kKeeps == kMoves) moves += rows.moves.stride;
    }
    planes_ = planes;
    rows.row = row;
    rows.moves.bytes = moves;
    const Size n_vectors = max<Size>(length_of(block_.entries_of(0, count)), 0) / kWidth<Doubles>;
    work_.add(work_of::kCell * count * n_all * (n_vectors + 4));
}

template <Keeps kKeeps>
void AlignmentKernel::fill_block(Rows& rows) {
    const StepPattern& pattern = request_.pattern;
    const bool is_plain = pattern.diagonal_weight == 1 && pattern.penalty == 0;
    if (is_plain && pattern.max_stretch == 0 && request_.signals.channels == 1) {
        using Plain = FreeSteps<true>;
        if (request_.signals.cost == kSquaredCost)
            return fill_block<kKeeps, Plain>(rows, costs_.load_differences<Squared>(block_));
        if (request_.signals.cost == kAbsoluteCost)
            return fill_block<kKeeps, Plain>(rows, costs_.load_differences<Absolute>(block_));
    }
    costs_.store(block_);
    const auto stored = [this](Size k) { return costs_.stored(k); };
    if (pattern.max_stretch > 0) return fill_block<kKeeps, LimitedStretch>(rows, stored);
    if (is_plain) return fill_block<kKeeps, FreeSteps<true>>(rows, stored);
    if constexpr (kKeeps != kStarts) fill_block<kKeeps, FreeSteps<false>>(rows, stored);
}

template <Keeps kKeeps>
void AlignmentKernel::fill_tile(const AllowedCells& cells, const TableTile& tile, PathEnd* end,
                                Moves* moves) {
    const Size n_all = (1 + (kKeeps == kStarts)) * n_planes(request_.pattern);
    for (Size top = tile.rows.first; top < tile.rows.stop; top += kMaxHeight) {
        const Interval some = {top, min(top + kMaxHeight, tile.rows.stop)};
        const Size height = length_of(some);
        const Interval allowed = anti_diagonals_of(cells, some);
        const Interval wanted = {max(allowed.first, tile.anti_diagonals.first),
                                 min(allowed.stop, tile.anti_diagonals.stop)};
        const Moves::Room room = moves ? moves->add(some, wanted) : Moves::Room{};
        if (length_of(wanted) <= 0) continue;
        Rows rows = {some, tile.row + 2 + (wanted.first - tile.anti_diagonals.first),
                     tile.row_stride, room, end};

        // CPUs confuse addresses that are nearly a whole number of pages apart, so the arrays start
        // at different places in a page of 512 entries.
        const Size stride = (height + kCleared + 423) / 512 * 512 + 88;
        double* const memory = memory_.resize(3 * n_all * stride);
        planes_ = {memory, memory + n_all * stride, memory + 2 * n_all * stride, stride};
        const auto side_of = [&](Size plane) {
            return tile.side + (plane + 1) * tile.side_stride - (some.stop - tile.rows.first);
        };
        for (Size plane = 0; plane < 3 * n_all; ++plane) {
            double* const entries = memory + plane * stride;
            fill_with_infinity(entries, height + kCleared);
            if (plane >= 2 * n_all) continue;
            if (tile.side) std::memcpy(entries, side_of(plane), height * sizeof(double));
            double& edge = rows.row[plane % n_all * tile.row_stride + plane / n_all - 2];
            entries[height] = edge;
            edge = entries[0];
        }

        costs_.open(cells, some, wanted.stop);
        for (Size first = wanted.first; first < wanted.stop; first += Block::kMaxCount) {
            block_.first = first;
            block_.count = min(Block::kMaxCount, wanted.stop - first);
            find_entries(cells, some, {first, first + block_.count}, block_.entries);
            fill_block<kKeeps>(rows);
        }
        for (Size plane = 0; tile.side && plane < n_all; ++plane) {
            const Size bytes = height * sizeof(double);
            std::memcpy(side_of(plane), planes_.older + plane * stride, bytes);
            std::memcpy(side_of(n_all + plane), planes_.last + plane * stride, bytes);
        }
    }
}

void AlignmentKernel::fill(const AllowedCells& cells, const TableTile& tile, PathEnd* end,
                           Moves* moves) {
    if (moves) return fill_tile<kMoves>(cells, tile, end, moves);
    fill_tile<kTotals>(cells, tile, end, nullptr);
}

void AlignmentKernel::fill_with_starts(const TableTile& tile, Size origin) {
    origin_ = origin;
    fill_tile<kStarts>(request_.cells, tile, nullptr, nullptr);
}

}  // namespace lbenhanced::LBENHANCED_ISA

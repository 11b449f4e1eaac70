// One anti-diagonal's totals, from the two before it. Its cells do not wait for each other, so they
// fill the lanes.
//
// A path reaches a cell by a *move*: a diagonal step, or a run of steps down, or one across. With
// no limit on stretch a run is one step. With one, it follows a diagonal step, so a cell also holds
// the total of each run that passes through it and may go on. Each of those totals is a *plane*:
// first the cell's own, then the runs down and the runs across, by length from 0.
//
// Between equal totals, the diagonal comes first, then down, then across, and the shorter run
// first.
#pragma once

#include "alignment/cells.hpp"
#include "isa/lanes.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// The lengths that a run in one direction may have.
constexpr Size n_runs(const StepPattern& pattern) {
    return pattern.max_stretch > 0 ? pattern.max_stretch - 1 : 1;
}
constexpr Size n_planes(const StepPattern& pattern) {
    return pattern.max_stretch > 0 ? 2 * pattern.max_stretch - 1 : 1;
}

// What a kernel keeps beside the totals. Starts are the first columns of the paths: each plane has
// another for them, after all the planes of totals. Moves are a byte for each run, for each vector:
// a lane's bit is set if that run is no better than a move that comes before it.
enum Keeps { kTotals, kMoves, kStarts };

struct AntiDiagonals {
    double *older, *last, *next;
    Size stride;  // From one plane to the next.
};

LBENHANCED_INLINE Doubles lanes_at(const double* entries) { return load_lanes<Doubles>(entries); }

// `kIsPlain` is for a diagonal weight of 1 and no penalty, as starts always have.
template <bool kIsPlain>
struct FreeSteps {
    static constexpr Size count_planes(const StepPattern&) { return 1; }

    template <Keeps kKeeps, class Costs>
    static LBENHANCED_INLINE void fill(StepPattern pattern, AntiDiagonals planes, Interval entries,
                                       Costs costs, [[maybe_unused]] std::uint8_t* moves) {
        const auto [older, last, next, stride] = planes;
        [[maybe_unused]] const Doubles penalty = spread<Doubles>(pattern.penalty);
        for (Size r = entries.first; r < entries.stop; r += kWidth<Doubles>) {
            const Doubles cost = costs.lanes(r);
            Doubles diagonal = lanes_at(older + r + 1), up = lanes_at(last + r + 1),
                    left = lanes_at(last + r);
            if constexpr (!kIsPlain) {
                if (pattern.diagonal_weight == 2) diagonal += cost;
                up += penalty;
                left += penalty;
            }
            const Doubles before = min(up, diagonal);
            if constexpr (kKeeps == kMoves) {
                *moves++ = static_cast<std::uint8_t>(at_most(diagonal, up));
                *moves++ = static_cast<std::uint8_t>(at_most(before, left));
            } else if constexpr (kKeeps == kStarts) {
                // Paths never cross, so between equal totals the latest start comes from above, and
                // the earliest from the left.
                const double* starts = last + stride + r;
                const Doubles start =
                    if_less(diagonal, up, lanes_at(older + stride + r + 1), lanes_at(starts + 1));
                store_lanes(if_less(left, before, lanes_at(starts), start), next + stride + r);
            }
            store_lanes(min(before, left) + cost, next + r);
        }
    }
};

struct LimitedStretch {
    static constexpr Size count_planes(const StepPattern& pattern) { return n_planes(pattern); }

    template <Keeps kKeeps, class Costs>
    static LBENHANCED_INLINE void fill(StepPattern pattern, AntiDiagonals planes, Interval entries,
                                       Costs costs, [[maybe_unused]] std::uint8_t* moves) {
        const auto [older, last, next, stride] = planes;
        const Size runs = n_runs(pattern);
        [[maybe_unused]] const Size to_starts = n_planes(pattern) * stride;
        const Doubles penalty = spread<Doubles>(pattern.penalty);
        for (Size r = entries.first; r < entries.stop; r += kWidth<Doubles>) {
            const Doubles cost = costs.lanes(r);
            Doubles diagonal = lanes_at(older + r + 1), diagonal_start = {};
            if (pattern.diagonal_weight == 2) diagonal += cost;
            if constexpr (kKeeps == kStarts) diagonal_start = lanes_at(older + to_starts + r + 1);
            [[maybe_unused]] Doubles start = diagonal_start;
            Doubles least = diagonal;
            Size at = r;
            LBENHANCED_UNROLL
            for (Size is_down = 1; is_down >= 0; --is_down) {
                [[maybe_unused]] Doubles run_start = diagonal_start;
                Doubles run = diagonal;
                for (Size length = 0; length < runs; ++length) {
                    at += stride;
                    store_lanes(run + cost, next + at);
                    run = lanes_at(last + at + is_down) + penalty;
                    if constexpr (kKeeps == kMoves) {
                        *moves++ = static_cast<std::uint8_t>(at_most(least, run));
                    } else if constexpr (kKeeps == kStarts) {
                        store_lanes(run_start, next + to_starts + at);
                        run_start = lanes_at(last + to_starts + at + is_down);
                        start = if_less(run, least, run_start,
                                        if_less(least, run, start, max(start, run_start)));
                    }
                    least = min(least, run);
                }
            }
            if constexpr (kKeeps == kStarts) store_lanes(start, next + to_starts + r);
            store_lanes(least + cost, next + r);
        }
    }
};

}  // namespace lbenhanced::LBENHANCED_ISA

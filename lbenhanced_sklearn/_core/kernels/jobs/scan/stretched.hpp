// Matches of any length (Sakurai, Faloutsos and Yamamuro, 2007): DTW whose path may start in any
// column of the recording, and in which each cell carries the start of its path.
//
// The cells of an anti-diagonal do not wait for each other, so they fill the lanes. Only the last
// two anti-diagonals are kept, and they are all that one piece hands on to the next.
#pragma once

#include "base/buffer.hpp"
#include "base/work.hpp"
#include "isa/lanes.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Entry r of an anti-diagonal is in the query's r-th row from the bottom, so that its column rises
// with r. Entry m stands above the first row: a path starts there for nothing.
struct AntiDiagonal {
    double *totals, *starts;
};

// The query, reversed, and the columns of the recording that an anti-diagonal meets.
struct Sides {
    const double *query, *values;
    Size query_stride, stride, channels, m;
};

// Paths never cross, so between equal totals the latest start comes from above, and the earliest
// from the left.
template <bool kMultichannel>
LBENHANCED_INLINE void fill_anti_diagonal(const Sides& sides, AntiDiagonal older, AntiDiagonal last,
                                          AntiDiagonal next) {
    const auto [query, values, query_stride, stride, channels, m] = sides;
    for (Size r = 0; r < m; r += kWidth<Doubles>) {
        const auto at = [=](const double* entries)
                            LBENHANCED_INLINE_LAMBDA { return load_lanes<Doubles>(entries + r); };
        Doubles cost = square(at(query) - at(values));
        for (Size k = 1; kMultichannel && k < channels; ++k)
            cost = add_square(cost, at(query + k * query_stride) - at(values + k * stride));
        const Doubles up = at(last.totals + 1), diagonal = at(older.totals + 1),
                      left = at(last.totals);
        const Doubles start = if_less(diagonal, up, at(older.starts + 1), at(last.starts + 1));
        const Doubles before = min(up, diagonal);
        store_lanes(if_less(left, before, at(last.starts), start), next.starts + r);
        store_lanes(min(before, left) + cost, next.totals + r);
    }
}

inline void scan_stretched(SeriesSet query, Piece piece, double* state, Matches& matches,
                           Monitor monitor) {
    constexpr Size kOfferEvery = 256;
    Work work(monitor);
    const Size m = query.lengths[0], channels = query.channels, size = m + kWidth<Doubles>;
    const Size stride = piece.length + kWidth<Doubles>;
    Buffer<double> reversed, values, memory;
    for (Size k = 0; k < channels; ++k) {
        const double* channel = query.values + query.offsets[0] + k * m;
        for (Size r = 0; r < size; ++r) reversed.push(r < m ? channel[m - 1 - r] : 0);
        double* out = values.resize((k + 1) * stride) + k * stride;
        const double* x = piece.values + k * piece.length;
        for (Size t = 0; t < piece.length; ++t) out[t] = x[t] == x[t] ? x[t] : kInfinity;
        for (Size t = piece.length; t < stride; ++t) out[t] = 0;
    }
    // CPUs confuse addresses that are nearly a whole number of pages apart, so the six arrays start
    // at different places in a page of 512 entries.
    const Size gap = (size + 423) / 512 * 512 + 88;
    double* all = memory.resize(6 * gap);
    std::memset(all, 0, 6 * gap * sizeof(double));
    AntiDiagonal older = {all, all + gap}, last = {all + 2 * gap, all + 3 * gap},
                 next = {all + 4 * gap, all + 5 * gap};
    for (Size k = 0; k < 4; ++k) std::memcpy(all + k * gap, state + k * m, m * sizeof(double));

    Buffer<Match> found;
    Match previous = {0, -1, 0};
    double max_distance = max_distance_of(matches);
    older.totals[m] = kInfinity;
    for (Size t = 0; t + m <= piece.length; ++t) {
        last.totals[m] = 0;
        last.starts[m] = static_cast<double>(piece.origin + t + m - 1);
        const Sides sides = {reversed.begin(), &values[t], size, stride, channels, m};
        if (channels > 1) {
            fill_anti_diagonal<true>(sides, older, last, next);
        } else {
            fill_anti_diagonal<false>(sides, older, last, next);
        }
        const Match end = {std::sqrt(next.totals[0]), static_cast<Size>(next.starts[0]),
                           piece.origin + t + 1};
        // One that is longer than the last, and no nearer, could never be chosen.
        if (end.distance <= max_distance && end.distance < kInfinity &&
            (end.start != previous.start || end.distance < previous.distance)) {
            found.push(previous = end);
        }
        const AntiDiagonal spare = older;
        older = last;
        last = next;
        next = spare;
        work.add(work_of::kCell * channels * size);
        if (found.size() < kOfferEvery) continue;
        offer(matches, found.begin(), found.size(), monitor);
        found.clear();
        max_distance = max_distance_of(matches);
    }
    offer(matches, found.begin(), found.size(), monitor);
    const AntiDiagonal kept[] = {older, last};
    for (const AntiDiagonal diagonal : kept) {
        for (Size r = 0; r < m; ++r) {
            state[r] = diagonal.totals[r];
            state[m + r] = diagonal.totals[r] < kInfinity ? diagonal.starts[r] : 0;
        }
        state += 2 * m;
    }
}

}  // namespace lbenhanced::LBENHANCED_ISA

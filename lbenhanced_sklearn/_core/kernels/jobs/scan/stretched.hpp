// Matches of any length (Sakurai, Faloutsos and Yamamuro, 2007): an alignment whose path may start
// in any column of the recording, and in which each cell carries the start of its path.
//
// The table is one strip of tiles. The side of the last is all that one piece hands on to the next.
#pragma once

#include "alignment/kernel.hpp"

namespace lbenhanced::LBENHANCED_ISA {

inline void scan_stretched(StretchedRequest job, double* state, Matches& matches, Monitor monitor) {
    constexpr Size kTileWidth = 1024;
    const Size m = job.query.lengths[0], length = job.piece.length;
    const AlignmentRequest request = {
        {job.query.values + job.query.offsets[0], job.piece.values, job.query.channels, job.cost},
        {m, length, 1, 1, -m, length},
        {1, 0, job.max_stretch},
        {0, 0},
        {length, length},
        0};
    const Size planes = n_planes(request.pattern), stride = kTileWidth + 2;
    Work work(monitor);
    AlignmentKernel kernel(request, {}, work);
    Buffer<double> row;
    double* const distances = row.resize(2 * planes * stride) + 2;
    const double* const starts = distances + planes * stride;

    Buffer<Match> found;
    Match previous = {0, -1, 0};
    for (Size first = m - 1; first < length; first += kTileWidth) {
        const Size count = min(kTileWidth, length - first);
        fill_with_infinity(row.begin(), row.size());
        kernel.fill_with_starts({{0, m}, {first, first + count}, row.begin(), stride, state, m},
                                job.piece.origin);
        const double max_distance = min(max_distance_of(matches), DBL_MAX);
        if (job.cost == kSquaredCost) {
            for (Size k = 0; k < count; ++k) distances[k] = std::sqrt(distances[k]);
        }
        for (Size k = 0; k < count; ++k) {
            if (distances[k] > max_distance) continue;
            const Match end = {distances[k], static_cast<Size>(starts[k]),
                               job.piece.origin + first + k - m + 2};
            // One that is longer than the last, and no nearer, could never be chosen.
            if (end.start != previous.start || end.distance < previous.distance)
                found.push(previous = end);
        }
        if (found.size() > 0) offer(matches, found.begin(), found.size(), monitor);
        found.clear();
    }
    // A cell that no path reaches has no start, so equal states have equal bits.
    for (double* side = state; side < state + 4 * planes * m; side += 2 * planes * m) {
        for (Size k = 0; k < planes * m; ++k) {
            if (side[k] == kInfinity) side[planes * m + k] = kInfinity;
        }
    }
}

}  // namespace lbenhanced::LBENHANCED_ISA

// A cutoff for a long alignment: the best total within a corridor round the path between coarser
// signals. That is FastDTW's guess (Salvador and Chan, 2007), but here it only rules out tiles.
// It is a real path's total, added up as the table adds it, so it needs no margin.
#pragma once

#include "alignment/kernel.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Rows that are filled from the top down, in runs of anti-diagonals whose ends never fall.
class Corridor {
public:
    Corridor(const AlignmentRequest& request, Work& work)
        : cells_(request.cells), stride_(cells_.n_rows + cells_.n_columns + 3) {
        const Size size = n_planes(request.pattern) * stride_;
        fill_with_infinity(row_.resize(size, work), size);
    }

    void fill(AlignmentKernel& kernel, Interval rows, Interval anti_diagonals, PathEnd& end,
              Moves* moves) {
        const Interval inside = {max<Size>(anti_diagonals.first, 0),
                                 min(anti_diagonals.stop, stride_ - 2)};
        kernel.fill(cells_, {rows, inside, &row_[inside.first], stride_}, &end, moves);
    }

private:
    const AllowedCells cells_;
    const Size stride_;
    Buffer<double> row_;
};

// The means of runs of steps.
class CoarseSignals {
public:
    static constexpr Size kRun = 4;

    // Returns the same alignment between them.
    AlignmentRequest average(AlignmentRequest request, Work& work) {
        AllowedCells& cells = request.cells;
        Signals& signals = request.signals;
        signals.a = average(signals, signals.a, cells.n_rows, a_, work);
        signals.b = average(signals, signals.b, cells.n_columns, b_, work);
        if (signals.cost == kCosineCost) signals.cost = kSquaredCost;
        const Size slack = cells.per_row + cells.per_column;
        cells.n_rows = divide_up(cells.n_rows, kRun);
        cells.n_columns = divide_up(cells.n_columns, kRun);
        cells.lowest = cells.lowest / kRun - slack;
        cells.highest = cells.highest / kRun + slack;
        request.open_a = {request.open_a.start / kRun, request.open_a.end / kRun};
        request.open_b = {request.open_b.start / kRun, request.open_b.end / kRun};
        return request;
    }

private:
    static const double* average(const Signals& signals, const double* values, Size length,
                                 Buffer<double>& means, Work& work) {
        const Size channels = signals.channels;
        const double most = signals.cost == kCosineCost ? 1 : kInfinity;  // For a mark.
        double* out = means.resize(channels * divide_up(length, kRun));
        for (Size k = 0; k < channels; ++k, values += length) {
            for (Size first = 0; first < length; first += kRun) {
                const Size count = min(kRun, length - first);
                double sum = 0;
                for (Size t = 0; t < count; ++t) sum += min(values[first + t], most);
                *out++ = sum / count;
            }
            work.add(work_of::kQueryValue * length);
        }
        return means.begin();
    }

    Buffer<double> a_, b_;
};

// `path` holds the coarse path's rows and columns, in turn.
inline double total_near(const AlignmentRequest& request, Run<Size> path, Work& work) {
    constexpr Size kRun = CoarseSignals::kRun, kHeight = 16 * kRun, kBefore = 4 * kRun,
                   kAfter = 6 * kRun;
    AlignmentKernel kernel(request, {}, work);
    Corridor corridor(request, work);
    PathEnd end;
    for (const Size* link = path.first; link < path.stop;) {
        const Size top = link[0] * kRun / kHeight * kHeight, first = (link[0] + link[1]) * kRun;
        while (link < path.stop && link[0] * kRun < top + kHeight) link += 2;
        corridor.fill(kernel, {top, min(top + kHeight, request.cells.n_rows)},
                      {first - kBefore, (link[-2] + link[-1]) * kRun + kAfter}, end, nullptr);
    }
    return end.total;
}

}  // namespace lbenhanced::LBENHANCED_ISA

// The best warping path of one pair, from a table of one byte for each allowed cell.
#pragma once

#include "dtw.hpp"

namespace lbenhanced {
namespace {

// Between equal costs a path comes from the diagonal first, then from above.
template <class M>
double best_path(SeriesSet a, SeriesSet b, const Metric& metric, Size* path, Size* n_links,
                 Work& work) {
    enum Move : unsigned char { kFromDiagonal, kFromAbove, kFromLeft };
    const Size n = a.lengths[0], m = b.lengths[0];
    Table<double> table = Table<double>::of(metric.window, n, m, m);
    table.query = a.values + a.offsets[0];
    table.candidates = b.values + b.offsets[0];
    table.channels = M::kPerChannel ? 1 : a.channels;
    Batch<double> batch;
    batch.add(table.candidates, m);
    Prices<double> prices(work);
    prices.set_rates<M>(table, batch, metric, Unamplified{});
    prices.set_notes<M>(table);

    const Band band = table.band;
    const Size stride = min(m, band.width());
    Buffer<Move> moves;
    Buffer<double> row_buffer;
    moves.resize(n * stride);
    const auto move_into = [&](Size i, Size j) -> Move& {
        return moves[i * stride + j - band.first_column(i)];
    };

    double* row = row_buffer.resize(m + 1) + 1;
    for (Size j = 0; j < m; ++j) row[j] = kInfinity;
    row[-1] = 0;
    for (Size i = 0; i < n; ++i) {
        const Size first = band.first_column(i), last = band.last_column(i, m);
        double diagonal = row[first - 1], left = row[first - 1] = kInfinity;
        for (Size j = first; j <= last; ++j) {
            const auto cell = table.noted_cell_at<M, !M::kPerChannel>(i, j);
            const double up = row[j], before = M::arrive(diagonal, up, left, cell);
            move_into(i, j) = before == M::arrive(diagonal, Barred{}, Barred{}, cell)
                                  ? kFromDiagonal
                              : before == M::arrive(Barred{}, up, Barred{}, cell) ? kFromAbove
                                                                                  : kFromLeft;
            diagonal = up;
            row[j] = left = M::pay(before, cell);
        }
        work.spend(price::kPathCell * a.channels * (last - first + 1));
    }

    Size* const end = path + 2 * (n + m - 1);
    Size* link = end;
    for (Size i = n - 1, j = m - 1; i >= 0;) {
        *--link = j;
        *--link = i;
        const Move move = move_into(i, j);
        i -= move != kFromLeft;
        j -= move != kFromAbove;
    }
    *n_links = (end - link) / 2;
    std::memmove(path, link, (end - link) * sizeof(Size));
    return row[m - 1];
}

double dtw_path(SeriesSet a, SeriesSet b, Settings settings, Size* path, Size* n_links,
                Monitor monitor) {
    Work work(monitor);
    const double cost = under(settings.metric, [&](auto measure) {
        return best_path<decltype(measure)>(a, b, settings.metric, path, n_links, work);
    });
    return Traits::of(settings.metric).norm.root(cost);
}

}  // namespace
}  // namespace lbenhanced

// Distances, lower bounds and envelopes of given series, in float64.
#pragma once

#include "bounds/bounder.hpp"
#include "dtw/kernel.hpp"

namespace lbenhanced::LBENHANCED_ISA {

inline double dtw(SeriesSet a, SeriesSet b, Settings settings, Monitor monitor) {
    Work work(monitor);
    return distance_of(series_at(a, 0), series_at(b, 0), a.channels, settings.metric, work);
}

// How the columns of a matrix are put in batches.
struct Batching {
    bool mix_lengths;
    Size end_length;  // As in Batch::configure.
};

// Calls totals_of(query, batch) for every row and batch of columns, and stores the distances.
template <class RowLanes, class TotalsOf>
void fill_matrix(const Matrix& matrix, Batching batching, Norm norm, Work& work,
                 TotalsOf totals_of) {
    // Rows that meet each batch in turn: what is derived from either side is used many times.
    constexpr Size kMaxRows = 32, kMaxValues = 1 << 14;
    const auto& [rows, columns, out, stride] = matrix;
    const Size height = clamp<Size>(kMaxValues / (rows.channels * rows.lengths[0]), 2, kMaxRows);
    Batch<RowLanes> queries[kMaxRows];
    Batch<Doubles> batch;
    batch.configure(rows.channels, batching.end_length, work);
    for (Size top = 0; top < rows.count; top += height) {
        const Size n_queries = min(height, rows.count - top);
        for (Size q = 0; q < n_queries; ++q) {
            queries[q].configure(rows.channels, batching.end_length, work);
            queries[q].clear();
            queries[q].add(series_at(rows, top + q));
        }
        for (Size next = 0; next < columns.count;) {
            const Size* indices = columns.indices + next;
            batch.clear();
            do {
                batch.add(series_at(columns.set, columns.indices[next++]));
            } while (next < columns.count && batch.count() < kWidth<Doubles> &&
                     (batching.mix_lengths ||
                      columns.set.lengths[columns.indices[next]] == batch.length()));
            for (Size q = 0; q < n_queries; ++q) {
                const Doubles totals = totals_of(queries[q], batch);
                for (int lane = 0; lane < batch.count(); ++lane) {
                    out[(top + q) * stride + indices[lane]] = norm.root(each_lane(&totals)[lane]);
                }
            }
        }
    }
}

inline void pairwise_dtw(Matrix matrix, Settings settings, Monitor monitor) {
    Work work(monitor);
    DtwKernel<Doubles> kernel(work);
    const auto totals_of = [&](Batch<Doubles>& query, Batch<Doubles>& batch) {
        return kernel.totals(query, batch, settings.metric, spread<Doubles>(DBL_MAX), false);
    };
    fill_matrix<Doubles>(matrix, {true, 0}, Traits::of(settings.metric).norm, work, totals_of);
}

// A cascade's value is the largest of its bounds. Batches hold one length, since mixing loosens.
inline void pairwise_bound(Matrix matrix, Settings settings, Monitor monitor) {
    Work work(monitor);
    const Traits traits = Traits::of(settings.metric);
    Bounder<Doubles> bounder(settings.metric, settings.n_bands, work);
    Buffer<Bound<Doubles>> bounds;
    list_bounds(settings, bounds);
    Weights weights;
    weights.use(settings.metric);
    const auto totals_of = [&](OneSeries<Doubles>& query, Batch<Doubles>& batch) {
        Doubles totals = {};
        for (const Bound<Doubles>& bound : bounds) {
            totals = max(totals, bounder.whole(bound, query, batch, spread<Doubles>(DBL_MAX)));
        }
        if (!traits.reads(kWeight)) return totals;
        return totals * spread<Doubles>(weights.at(0, max(query.length(), batch.length())));
    };
    const Size longest =
        matrix.columns.set.lengths[matrix.columns.indices[matrix.columns.count - 1]];
    fill_matrix<double>(matrix, {false, end_length(bounds, settings, longest)}, traits.norm, work,
                        totals_of);
}

inline void envelopes(SeriesSet series, double* lower, double* upper, Settings settings,
                      Monitor monitor) {
    Work work(monitor);
    Buffer<Range<double>> ranges;
    for (Size index = 0; index < series.count; ++index) {
        const Size length = series.lengths[index];
        const Window window = Window::of(settings.metric.radius, length, length, length);
        for (Size channel = 0; channel < series.channels; ++channel) {
            const Size start = series.offsets[index] + channel * length;
            build_envelope(series.values + start, length, window, length,
                           ranges.resize(length, work));
            for (Size t = 0; t < length; ++t) {
                lower[start + t] = ranges[t].lower;
                upper[start + t] = ranges[t].upper;
            }
            work.add(4 * work_of::kEnvelope * length);
        }
    }
}

}  // namespace lbenhanced::LBENHANCED_ISA

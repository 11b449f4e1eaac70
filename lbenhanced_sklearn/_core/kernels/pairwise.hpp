// Distances, bounds and envelopes of given series, in float64.
#pragma once

#include "bounds/bounder.hpp"
#include "dtw/dtw.hpp"

namespace lbenhanced {
namespace {

template <class Lanes>
void add_series(Batch<Lanes>& batch, SeriesSet set, Size index) {
    batch.add(set.values + set.offsets[index], set.lengths[index]);
}

double distance_of(const double* a, Size n, const double* b, Size m, Size channels, Metric metric,
                   Work& work) {
    Batch<double> query, candidate;
    query.configure(channels, 0, work);
    candidate.configure(channels, 0, work);
    query.add(a, n);
    candidate.add(b, m);
    const double cost = Dtw<double>(work).costs(query, candidate, metric, DBL_MAX, false);
    return Traits::of(metric).norm.root(cost);
}

double dtw(SeriesSet a, SeriesSet b, Settings settings, Monitor monitor) {
    Work work(monitor);
    return distance_of(a.values + *a.offsets, *a.lengths, b.values + *b.offsets, *b.lengths,
                       a.channels, settings.metric, work);
}

// Calls costs_of(query, batch) for every row and batch of columns, and stores the distances.
template <class Row, class CostsOf>
void fill_matrix(SeriesSet rows, SeriesSet columns, const Size* order, Size n_columns,
                 bool mix_lengths, Size end_length, Norm norm, double* out, Size stride, Work& work,
                 CostsOf costs_of) {
    // Rows that meet each batch in turn: what is derived from either side is used many times.
    constexpr Size kMaxRows = 32;
    constexpr Size kMaxValues = 1 << 14;
    const Size tile = clamp<Size>(kMaxValues / (rows.channels * rows.lengths[0]), 2, kMaxRows);
    Batch<Row> queries[kMaxRows];
    Batch<Doubles> batch;
    batch.configure(rows.channels, end_length, work);
    for (Size top = 0; top < rows.count; top += tile) {
        const Size n_queries = min(tile, rows.count - top);
        for (Size q = 0; q < n_queries; ++q) {
            queries[q].configure(rows.channels, end_length, work);
            queries[q].clear();
            add_series(queries[q], rows, top + q);
        }
        for (Size next = 0; next < n_columns;) {
            const Size* indices = order + next;
            batch.clear();
            do {
                add_series(batch, columns, order[next++]);
            } while (next < n_columns && batch.count() < kWidth<Doubles> &&
                     (mix_lengths || columns.lengths[order[next]] == batch.length()));
            for (Size q = 0; q < n_queries; ++q) {
                const Doubles costs = costs_of(queries[q], batch);
                for (int lane = 0; lane < batch.count(); ++lane) {
                    out[(top + q) * stride + indices[lane]] = norm.root(each_lane(&costs)[lane]);
                }
            }
        }
    }
}

void pairwise_dtw(SeriesSet rows, SeriesSet columns, const Size* order, Size n_columns,
                  Settings settings, double* out, Size stride, Monitor monitor) {
    Work work(monitor);
    Dtw<Doubles> dtw(work);
    fill_matrix<Doubles>(rows, columns, order, n_columns, true, 0, Traits::of(settings.metric).norm,
                         out, stride, work, [&](Batch<Doubles>& query, Batch<Doubles>& batch) {
                             return dtw.costs(query, batch, settings.metric,
                                              spread<Doubles>(DBL_MAX), false);
                         });
}

// A cascade's value is the largest of its bounds. Batches hold one length, since mixing loosens.
void pairwise_bound(SeriesSet rows, SeriesSet columns, const Size* order, Size n_columns,
                    Settings settings, double* out, Size stride, Monitor monitor) {
    Work work(monitor);
    const Traits traits = Traits::of(settings.metric);
    Bounder<Doubles> bounder(settings, work);
    Buffer<Bound<Doubles>> bounds;
    list_bounds(settings, bounds);
    Weights weights;
    const Size n_ends = end_length(settings, columns.lengths[order[n_columns - 1]]);
    fill_matrix<double>(
        rows, columns, order, n_columns, false, n_ends, traits.norm, out, stride, work,
        [&](Query<Doubles>& query, Batch<Doubles>& batch) {
            Doubles costs = {};
            for (const Bound<Doubles>& bound : bounds) {
                costs = max(costs, bounder.whole(bound, query, batch, spread<Doubles>(DBL_MAX)));
            }
            if (!traits.is_weighted) return costs;
            const Size length = max(query.length(), batch.length());
            return costs * spread<Doubles>(weights.at(settings.metric.steepness, 0, length));
        });
}

void envelopes(SeriesSet series, Settings settings, double* lower, double* upper, Monitor monitor) {
    Work work(monitor);
    Buffer<Range<double>> ranges;
    for (Size index = 0; index < series.count; ++index) {
        const Size length = series.lengths[index];
        const Band band = Band::of(settings.metric.window, length, length, length);
        for (Size channel = 0; channel < series.channels; ++channel) {
            const Size start = series.offsets[index] + channel * length;
            build_envelope(series.values + start, length, band, length, ranges.resize(length));
            for (Size t = 0; t < length; ++t) {
                lower[start + t] = ranges[t].lower;
                upper[start + t] = ranges[t].upper;
            }
            work.spend(4 * price::kEnvelope * length);
        }
    }
}

}  // namespace
}  // namespace lbenhanced

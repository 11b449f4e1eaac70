// Warping paths in float64: that of one pair, and the sums that average many series on a centre.
#pragma once

#include "pairwise.hpp"

namespace lbenhanced {
namespace {

// Aligns one series, down the rows, with a few others at a time.
class Aligner {
public:
    Aligner(SeriesSet rows, const Metric& metric, Work& work)
        : metric_(metric), trace_(work), dtw_(work, &trace_) {
        query_.configure(rows.channels, 0, work);
        batch.configure(rows.channels, 0, work);
        add_series(query_, rows, 0);
    }

    // Every series in the batch must be within its cutoff.
    Doubles run(const Doubles& cutoffs) {
        const Doubles costs =
            dtw_.costs(query_, batch, metric_, cutoffs, each_lane(&cutoffs)[0] < DBL_MAX);
        if (at_most(costs, batch.in_used_lanes(cutoffs)) != (1u << batch.count()) - 1)
            throw LostNeighbours{};
        return costs;
    }

    Path path(Size table, int lane) const { return trace_.path(table, lane); }

    Batch<Doubles> batch;

private:
    Metric metric_;
    Trace trace_;
    Dtw<Doubles> dtw_;
    Batch<Doubles> query_;
};

double dtw_path(SeriesSet a, SeriesSet b, Settings settings, Size* links, Size* n_links,
                Monitor monitor) {
    Work work(monitor);
    Aligner aligner(a, settings.metric, work);
    add_series(aligner.batch, b, 0);
    const Doubles costs = aligner.run(spread<Doubles>(DBL_MAX));
    const Path path = aligner.path(0, 0);
    *n_links = path.stop - path.first;
    for (const Link* link = path.stop; link-- > path.first;) {
        *links++ = link->row;
        *links++ = link->column;
    }
    return Traits::of(settings.metric).norm.root(each_lane(&costs)[0]);
}

// The sums go by series, then along its path: an order that no width of lanes changes.
void sum_aligned(SeriesSet centre, SeriesSet series, Members members, Settings settings,
                 double* sums, double* weights, Monitor monitor) {
    Work work(monitor);
    const Metric& metric = settings.metric;
    const Traits traits = Traits::of(metric);
    const Size n = centre.lengths[0], channels = series.channels;
    Aligner aligner(centre, metric, work);
    Weights by_diagonal;
    for (Size first = 0; first < members.count; first += Trace::kLanes) {
        const Size* indices = members.indices + first;
        const int count = static_cast<int>(min<Size>(Trace::kLanes, members.count - first));
        Doubles cutoffs = spread<Doubles>(DBL_MAX);
        aligner.batch.clear();
        for (int lane = 0; lane < count; ++lane) {
            const Size index = indices[lane];
            add_series(aligner.batch, series, index);
            each_lane(&cutoffs)[lane] =
                exact_cutoff(traits, members.distances[index], n + series.lengths[index], channels);
        }
        const Doubles costs = aligner.run(cutoffs);
        for (int lane = 0; lane < count; ++lane) {
            const Size index = indices[lane], m = series.lengths[index];
            members.distances[index] = traits.norm.root(each_lane(&costs)[lane]);
            const double own = members.weights ? members.weights[index] : 1;
            for (Size channel = 0; channel < channels; ++channel) {
                const double* values = series.values + series.offsets[index] + channel * m;
                double *own_sums = sums + channel * n, *own_weights = weights + channel * n;
                const auto add = [&](auto weight_of) LBENHANCED_INLINE_LAMBDA {
                    for (const Link link : aligner.path(traits.independent ? channel : 0, lane)) {
                        const double weight =
                            weight_of(max(link.row - link.column, link.column - link.row));
                        const double sum = own_sums[link.row] + weight * values[link.column];
                        own_weights[link.row] += weight;
                        own_sums[link.row] = sum;
                    }
                };
                if (traits.is_weighted) {
                    add([&](Size offset) {
                        return own * by_diagonal.at(metric.steepness, offset, max(n, m));
                    });
                } else {
                    add([=](Size) { return own; });
                }
            }
        }
    }
}

}  // namespace
}  // namespace lbenhanced

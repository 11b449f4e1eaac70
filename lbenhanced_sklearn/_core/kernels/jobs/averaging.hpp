// The sums of one step of barycentre averaging (Petitjean, Ketterlin and Gancarski, 2011).
#pragma once

#include "exact/float64.hpp"
#include "jobs/paths.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// weight_of(offset) is the weight of a link that is so far off the diagonal.
template <class WeightOf>
LBENHANCED_INLINE void add_linked(Path path, const double* values, WeightOf weight_of, double* sums,
                                  double* weights) {
    for (const Link link : path) {
        const double weight = weight_of(max(link.row - link.column, link.column - link.row));
        const double sum = sums[link.row] + weight * values[link.column];
        weights[link.row] += weight;
        sums[link.row] = sum;
    }
}

// The sums go by series, then along its path: an order that no width of lanes changes.
inline void sum_aligned(Averaging job, Settings settings, Monitor monitor) {
    Work work(monitor);
    const Traits traits = Traits::of(settings.metric);
    const SeriesSet& set = job.members.set;
    const Size n = job.centre.lengths[0];
    Aligner aligner(job.centre, settings.metric, work);
    Weights by_offset;
    by_offset.use(settings.metric);
    for (Size first = 0; first < job.members.count; first += Trace::kLanes) {
        const Size* indices = job.members.indices + first;
        const int count = static_cast<int>(min<Size>(Trace::kLanes, job.members.count - first));
        Doubles cutoffs = spread<Doubles>(DBL_MAX);
        aligner.batch.clear();
        for (int lane = 0; lane < count; ++lane) {
            const Size index = indices[lane];
            aligner.batch.add(series_at(set, index));
            each_lane(&cutoffs)[lane] =
                float64_cutoff(traits, job.distances[index], n + set.lengths[index], set.channels);
        }
        const Doubles totals = aligner.run(cutoffs);
        for (int lane = 0; lane < count; ++lane) {
            const Series member = series_at(set, indices[lane]);
            job.distances[indices[lane]] = traits.norm.root(each_lane(&totals)[lane]);
            const double weight = job.weights ? job.weights[indices[lane]] : 1;
            const auto weighted = [&](Size offset) {
                return weight * by_offset.at(offset, max(n, member.length));
            };
            for (Size k = 0; k < set.channels; ++k) {
                const Path path = aligner.path(traits.independent ? k : 0, lane);
                const double* values = member.values + k * member.length;
                double *sums = job.linked_sums + k * n, *weights = job.linked_weights + k * n;
                if (traits.reads(kWeight)) {
                    add_linked(path, values, weighted, sums, weights);
                } else {
                    add_linked(
                        path, values, [=](Size) { return weight; }, sums, weights);
                }
            }
        }
    }
}

}  // namespace lbenhanced::LBENHANCED_ISA

// Compiles the kernel for a single pair, with no lanes.
#include "dtw/run.hpp"

namespace lbenhanced::LBENHANCED_ISA {

double distance_of(Series a, Series b, Size channels, const Metric& metric, Work& work) {
    Batch<double> query, candidate;
    query.configure(channels, 0, work);
    candidate.configure(channels, 0, work);
    query.add(a);
    candidate.add(b);
    const double total = DtwKernel<double>(work).totals(query, candidate, metric, DBL_MAX, false);
    return Traits::of(metric).norm.root(total);
}

}  // namespace lbenhanced::LBENHANCED_ISA

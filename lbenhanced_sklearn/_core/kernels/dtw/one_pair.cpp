// Compiles the kernel for a single pair. With no lanes, the baseline's serves every instruction
// set.
#include "dtw/run.hpp"

namespace lbenhanced {

using namespace baseline;

OnePair measure_one_pair(const double* a, Size n, const double* b, Size m, Size channels,
                         const Metric& metric, Monitor monitor) {
    Work work(monitor);
    Batch<double> query, candidate;
    query.configure(channels, 0, work);
    candidate.configure(channels, 0, work);
    query.add(a, n);
    candidate.add(b, m);
    const double total = DtwKernel<double>(work).totals(query, candidate, metric, DBL_MAX, false);
    return {Traits::of(metric).norm.root(total), work.total()};
}

}  // namespace lbenhanced

// The total of a pair of series in each lane, under any measure, with early abandoning. The queries
// have one length. run.hpp has the code, which one source compiles for each type of lanes.
//
// A cutoff goes in. A lane within it gets its exact total; any other gets the total of some path,
// or infinity, above the cutoff. Callers leave a margin in the cutoff for rounding.
#pragma once

#include "dtw/fill.hpp"
#include "dtw/inputs.hpp"
#include "dtw/remaining_bound.hpp"
#include "dtw/trace.hpp"

namespace lbenhanced {

struct OnePair {
    double distance;
    Size work;
};
OnePair measure_one_pair(const double* a, Size n, const double* b, Size m, Size channels,
                         const Metric&, Monitor);

}  // namespace lbenhanced

namespace lbenhanced::LBENHANCED_ISA {

template <class Lanes>
class DtwKernel {
public:
    // Doubles can leave their paths in a trace.
    explicit DtwKernel(Work& work, Trace* trace = nullptr)
        : inputs(work), work_(work), trace_(trace), remaining_(work), fill_(work) {}

    // `has_cutoffs` changes only the speed: it says that the remaining bound is worth its time.
    Lanes totals(Batch<Lanes>& queries, Batch<Lanes>& candidates, const Metric& metric,
                 const Lanes& cutoffs, bool has_cutoffs);

    Size n_cells() const { return fill_.n_cells(); }

    Inputs<Lanes> inputs;
    Amplifier<Lanes> amplifier;

private:
    template <class M>
    LBENHANCED_NO_INLINE Lanes run(Batch<Lanes>& queries, Batch<Lanes>& candidates,
                                   const Metric& metric, const Lanes& cutoffs, bool has_cutoffs);

    Work& work_;
    Trace* trace_;
    RemainingBound<Lanes> remaining_;
    Fill<Lanes> fill_;
};

// The distance of one pair, by the plain recurrence in float64.
inline double distance_of(Series a, Series b, Size channels, const Metric& metric, Work& work) {
    const OnePair pair =
        measure_one_pair(a.values, a.length, b.values, b.length, channels, metric, work.monitor());
    work.add(pair.work);
    return pair.distance;
}

}  // namespace lbenhanced::LBENHANCED_ISA

// The last stage: DTW in float64, on the series as they were given. Only this yields a distance.
#pragma once

#include "dtw/kernel.hpp"
#include "dtw/pairs.hpp"
#include "exact/float64.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Calls owner.accept(tag, distance) for each pair that is near enough, at the latest in `flush`.
template <class Owner>
class Float64Stage {
public:
    Float64Stage(Size channels, const Metric& metric, Work& work)
        : metric(metric),
          traits_(Traits::of(metric)),
          channels_(channels),
          pairs_(channels, work),
          kernel_(work) {}

    // The queries between two flushes have one length.
    void add(Owner& owner, Size tag, Series query, Series candidate, double max_distance) {
        const int lane = pairs_.add(query.values, query.length, candidate.values, candidate.length);
        waiting_[lane] = {&owner, tag, max_distance};
        each_lane(&cutoffs_)[lane] =
            float64_cutoff(traits_, max_distance, query.length + candidate.length, channels_);
        if (pairs_.is_full()) flush();
    }

    void flush() {
        const int count = pairs_.count();
        if (count == 0) return;
        const Doubles totals = kernel_.totals(pairs_.queries(), pairs_.candidates, metric, cutoffs_,
                                              each_lane(&cutoffs_)[0] < DBL_MAX);
        pairs_.candidates.clear();
        for (int lane = 0; lane < count; ++lane) {
            const Waiting& pair = waiting_[lane];
            const double distance = traits_.norm.root(each_lane(&totals)[lane]);
            if (distance <= pair.max_distance) pair.owner->accept(pair.tag, distance);
        }
    }

    // Call this before the queries' memory holds other series.
    void forget_queries() { pairs_.forget_queries(); }

    Size n_cells() const { return kernel_.n_cells(); }

    Metric metric;  // Its radius and parameters may change after a flush.

private:
    struct Waiting {
        Owner* owner;
        Size tag;
        double max_distance;
    };

    Traits traits_;
    Size channels_;
    Pairs<Doubles> pairs_;
    DtwKernel<Doubles> kernel_;
    Waiting waiting_[kWidth<Doubles>];
    Doubles cutoffs_ = {};
};

}  // namespace lbenhanced::LBENHANCED_ISA

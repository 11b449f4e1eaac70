// Confirm: DTW in float64, which has the last word.
#pragma once

#include "../dtw/pairs.hpp"
#include "margin.hpp"

namespace lbenhanced {
namespace {

// Calls owner.accept(tag, distance) for each pair that is within its limit, at the latest by
// `flush`.
template <class Owner>
class Confirm {
public:
    Confirm(SeriesSet train, Metric metric, Work& work)
        : metric(metric),
          traits_(Traits::of(metric)),
          train_(train),
          pairs_(train.channels, work),
          dtw_(work) {}

    void add(Owner& owner, Size tag, const double* query, Size length, Size index,
             double furthest) {
        const int lane =
            pairs_.add(query, length, train_.values + train_.offsets[index], train_.lengths[index]);
        jobs_[lane] = {&owner, tag, furthest};
        each_lane(&cutoffs_)[lane] =
            exact_cutoff(traits_, furthest, length + train_.lengths[index], train_.channels);
        if (pairs_.is_full()) flush();
    }

    void flush() {
        const int count = pairs_.count();
        if (count == 0) return;
        const Doubles costs = dtw_.costs(pairs_.queries(), pairs_.candidates, metric, cutoffs_,
                                         each_lane(&cutoffs_)[0] < DBL_MAX);
        pairs_.candidates.clear();
        for (int lane = 0; lane < count; ++lane) {
            const double distance = traits_.norm.root(each_lane(&costs)[lane]);
            if (distance <= jobs_[lane].furthest)
                jobs_[lane].owner->accept(jobs_[lane].tag, distance);
        }
    }

    // Call this before the queries' memory holds other series.
    void forget_queries() { pairs_.forget_queries(); }

    Size n_cells() const { return dtw_.n_cells(); }

    Metric metric;  // Its window and parameters may change after a flush.

private:
    struct Job {
        Owner* owner;
        Size tag;
        double furthest;
    };

    Traits traits_;
    SeriesSet train_;
    Pairs<Doubles> pairs_;
    Dtw<Doubles> dtw_;
    Job jobs_[kWidth<Doubles>];
    Doubles cutoffs_ = {};
};

}  // namespace
}  // namespace lbenhanced

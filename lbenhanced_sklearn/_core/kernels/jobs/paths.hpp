// Warping paths under any measure, from the kernel whose lanes are pairs. It keeps a whole table.
#pragma once

#include "dtw/kernel.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Aligns one series, down the rows, with a few others at a time.
class Aligner {
public:
    Aligner(SeriesSet rows, const Metric& metric, Work& work)
        : metric_(metric), trace_(work), kernel_(work, &trace_) {
        query_.configure(rows.channels, 0, work);
        batch.configure(rows.channels, 0, work);
        query_.add(series_at(rows, 0));
    }

    // Returns the totals. Every series in the batch must be within its cutoff.
    Doubles run(const Doubles& cutoffs) {
        const Doubles totals =
            kernel_.totals(query_, batch, metric_, cutoffs, each_lane(&cutoffs)[0] < DBL_MAX);
        if (at_most(totals, batch.in_used_lanes(cutoffs)) != (1u << batch.count()) - 1)
            throw kNoPath;
        return totals;
    }

    Path path(Size table, int lane) const { return trace_.path(table, lane); }

    Batch<Doubles> batch;

private:
    Metric metric_;
    Trace trace_;
    DtwKernel<Doubles> kernel_;
    Batch<Doubles> query_;
};

inline double measure_path(SeriesSet a, SeriesSet b, Size* links, Size* n_links, Settings settings,
                           Monitor monitor) {
    Work work(monitor);
    Aligner aligner(a, settings.metric, work);
    aligner.batch.add(series_at(b, 0));
    const Doubles totals = aligner.run(spread<Doubles>(DBL_MAX));
    const Path path = aligner.path(0, 0);
    *n_links = path.stop - path.first;
    for (const Link* link = path.stop; link-- > path.first;) {
        *links++ = link->row;
        *links++ = link->column;
        work.pass_time(work_of::kMiss);
    }
    return Traits::of(settings.metric).norm.root(each_lane(&totals)[0]);
}

}  // namespace lbenhanced::LBENHANCED_ISA

// Evaluates bounds on whole series: the sum of the channels' bounds bounds both kinds of DTW.
// Channels that share a path pay one penalty for a deletion, and so must be bounded together.
#pragma once

#include "bounds/catalogue.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Lanes>
class Bounder {
public:
    Bounder(const Metric& metric, Size n_bands, Work& work)
        : radius_(metric.radius), n_bands_(n_bands), traits_(Traits::of(metric)), work_(work) {}

    Lanes start(const Bound<Lanes>& bound, OneSeries<Lanes>& query, Batch<Lanes>& batch,
                const Lanes& cutoff) {
        return over_channels(query, batch, cutoff, bound.start);
    }

    Lanes whole(const Bound<Lanes>& bound, OneSeries<Lanes>& query, Batch<Lanes>& batch,
                const Lanes& cutoff) {
        return over_channels(query, batch, cutoff, [&](const Pair<Lanes>& pair, const Lanes& left) {
            const Lanes started = bound.start(pair, left);
            if (!bound.finish || !at_most(started, left)) return started;
            return bound.finish(pair, started, left);
        });
    }

    // For one channel and one length only: otherwise `started` may come from another window.
    Lanes finish(const Bound<Lanes>& bound, OneSeries<Lanes>& query, Batch<Lanes>& batch,
                 Lanes started, const Lanes& cutoff) {
        return over_channels(query, batch, cutoff, [&](const Pair<Lanes>& pair, const Lanes& left) {
            return bound.finish(pair, started, left);
        });
    }

    // Adds up cost_of(pair, cutoff) for the channels.
    template <class Rows, class Columns, class CostOf>
    Lanes over_channels(Rows& query, Columns& batch, const Lanes& cutoff, CostOf cost_of) {
        const Window window = Window::of(radius_, query.length(), batch.shortest(), batch.length());
        const Size together =
            traits_.allows(kDeletionBounds) && !traits_.independent ? batch.channels() : 1;
        const auto penalty = static_cast<Scalar<Lanes>>(traits_.penalty);
        Pair<Lanes, Rows, Columns> pair = {query,    batch, window,   0,      n_bands_,
                                           scratch_, work_, together, penalty};
        Lanes cost = cost_of(pair, cutoff);
        while ((pair.channel += together) < batch.channels() && at_most(cost, cutoff)) {
            cost += cost_of(pair, cutoff - cost);
        }
        work_.add(work_of::kCall * pair.channel);
        return cost;
    }

private:
    Size radius_, n_bands_;
    Traits traits_;
    Work& work_;
    BoundScratch<Lanes> scratch_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

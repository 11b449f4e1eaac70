// Evaluates bounds on whole series: the sum of the channels' costs bounds both kinds of DTW.
// Channels that share a path and skip together pay one toll, and so must be bounded together.
#pragma once

#include "catalogue.hpp"

namespace lbenhanced {
namespace {

template <class Lanes>
class Bounder {
public:
    Bounder(const Settings& settings, Work& work)
        : window_(settings.metric.window),
          n_bands_(settings.n_bands),
          traits_(Traits::of(settings.metric)),
          work_(work) {}

    Lanes start(const Bound<Lanes>& bound, Query<Lanes>& query, Batch<Lanes>& batch,
                const Lanes& cutoff) {
        return over_channels(query, batch, cutoff, bound.start);
    }

    Lanes whole(const Bound<Lanes>& bound, Query<Lanes>& query, Batch<Lanes>& batch,
                const Lanes& cutoff) {
        return over_channels(query, batch, cutoff, [&](const Pair<Lanes>& pair, const Lanes& left) {
            const Lanes started = bound.start(pair, left);
            if (!bound.finish || !at_most(started, left)) return started;
            return bound.finish(pair, started, left);
        });
    }

    // For one channel and one length only: otherwise `started` may come from another band.
    Lanes finish(const Bound<Lanes>& bound, Query<Lanes>& query, Batch<Lanes>& batch, Lanes started,
                 const Lanes& cutoff) {
        return over_channels(query, batch, cutoff, [&](const Pair<Lanes>& pair, const Lanes& left) {
            return bound.finish(pair, started, left);
        });
    }

    // Adds up cost_of(pair, cutoff) for the channels.
    template <class CostOf>
    Lanes over_channels(Query<Lanes>& query, Batch<Lanes>& batch, const Lanes& cutoff,
                        CostOf cost_of) {
        const Band band = Band::of(window_, query.length(), batch.shortest(), batch.length());
        const Size together = traits_.skips && !traits_.independent ? batch.channels() : 1;
        const auto toll = static_cast<Scalar<Lanes>>(traits_.toll);
        Pair<Lanes> pair = {query, batch, band, 0, n_bands_, scratch_, work_, together, toll};
        Lanes cost = cost_of(pair, cutoff);
        while ((pair.channel += together) < batch.channels() && at_most(cost, cutoff)) {
            cost += cost_of(pair, cutoff - cost);
        }
        work_.spend(price::kCall * pair.channel);
        return cost;
    }

private:
    Size window_, n_bands_;
    Traits traits_;
    Work& work_;
    BoundScratch<Lanes> scratch_;
};

}  // namespace
}  // namespace lbenhanced

// LB_Yi against the range of the whole training set: a distance that no candidate is below, to the
// last bit.
//
// One huge value in a query absorbs all its other costs, so that every candidate ties and no margin
// can tell them apart. Once the neighbours are at this bound, only a lower index can replace them.
#pragma once

#include "dtw/kernel.hpp"
#include "jobs/search/index.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// The distance, without warping, from a query to itself clamped to that range. Any path adds at
// least these terms in this order, and rounding never reverses an inequality.
inline double range_bound(const Index& index, Series query, Work& work) {
    const Scaler& scaler = index.scaler;
    const bool meets_lesser_weights = scaler.traits.reads(kWeight) && index.longest > query.length;
    if (!scaler.traits.allows(kRangeBound) || meets_lesser_weights) return 0;
    const double extent = scaler.extent_of(index.magnitude);
    Buffer<double> clamped;
    for (Size t = 0; t < scaler.channels * query.length; ++t) {
        const double centre = scaler.centres[t / query.length];
        clamped.push(clamp(query.values[t], centre - extent, centre + extent));
    }
    Metric unwarped = index.metric;
    unwarped.radius = 0;
    return distance_of(query, {clamped.begin(), query.length}, scaler.channels, unwarped, work);
}

}  // namespace lbenhanced::LBENHANCED_ISA

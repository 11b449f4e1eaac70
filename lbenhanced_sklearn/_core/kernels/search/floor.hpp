// The floor: a distance that no candidate is below, to the last bit.
//
// One huge value in a query absorbs all its other costs, so that every candidate ties and no margin
// can tell them apart. Once the neighbours are at the floor, only a lower index can replace them.
#pragma once

#include "../pairwise.hpp"
#include "index.hpp"

namespace lbenhanced {
namespace {

// The distance, without warping, from a query to itself clamped to the range of all candidates. Any
// path adds at least these terms in this order, and rounding never reverses an inequality. That
// fails if a path may skip a row, or if a longer candidate has lesser weights.
double find_floor(const Index& index, const double* query, Size length, Work& work) {
    if (index.traits.skips || (index.traits.is_weighted && index.longest > length)) return 0;
    const Size channels = index.train.channels;
    const double extent = extent_of(index.magnitude) / index.scaling.scale;
    Buffer<double> clamped;
    for (Size t = 0; t < channels * length; ++t) {
        const double centre = index.scaling.centres[t / length];
        clamped.push(clamp(query[t], centre - extent, centre + extent));
    }
    Metric unwarped = index.settings.metric;
    unwarped.window = 0;
    return distance_of(query, length, clamped.begin(), length, channels, unwarped, work);
}

}  // namespace
}  // namespace lbenhanced

// The rule for seeds, the candidates that are measured first so that the rest meet a cutoff: deal
// the candidates into groups, and take the one with the least estimate in each. That needs no sort,
// and spreads the seeds over the data. Estimates are not negative, and never NaN.
#pragma once

#include "isa/lanes.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Where estimates come in vectors, each lane is a group.
struct LaneSeeds {
    Floats estimates, places;
};

// Looks at estimates_at(place) for every `stride`-th place of an interval.
template <class EstimatesAt>
LBENHANCED_INLINE LaneSeeds least_in_each_lane(Interval places, Size stride,
                                               EstimatesAt estimates_at) {
    const Floats step = spread<Floats>(stride);
    Floats here = spread<Floats>(places.first);
    LaneSeeds seeds = {spread<Floats>(kInfinity), here};
    for (Size place = places.first; place < places.stop; place += stride, here += step) {
        const Floats estimates = estimates_at(place);
        seeds.places = if_less(estimates, seeds.estimates, here, seeds.places);
        seeds.estimates = min_cost(seeds.estimates, estimates);
    }
    return seeds;
}

// The same where they come one at a time. Returns the place.
template <class EstimateAt>
LBENHANCED_INLINE Size least_in_group(Interval places, Size stride, EstimateAt estimate_at) {
    std::uint64_t least = std::numeric_limits<std::uint64_t>::max();
    for (Size place = places.first; place < places.stop; place += stride) {
        const float estimate = estimate_at(place);  // Its bits order as it does.
        least = min<std::uint64_t>(least,
                                   std::uint64_t{read_as<std::uint32_t>(&estimate)} << 32 | place);
    }
    return static_cast<std::uint32_t>(least);
}

inline int least_lane(const Floats& estimates) {
    const float* each = each_lane(&estimates);
    int least = 0;
    for (int lane = 1; lane < kLanes; ++lane) least = each[lane] < each[least] ? lane : least;
    return least;
}

}  // namespace lbenhanced::LBENHANCED_ISA

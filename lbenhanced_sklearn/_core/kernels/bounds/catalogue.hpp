// Every bound, by name. To add one, write its header and give it a row.
#pragma once

#include "kim.hpp"
#include "new.hpp"
#include "petitjean.hpp"
#include "symmetric.hpp"
#include "webb.hpp"
#include "yi.hpp"

namespace lbenhanced {
namespace {

// The planes of the candidates that a bound's start reads. Outlines have envelopes of their own.
enum Reads : unsigned { kEnds = 1, kBands = 2, kExtremes = 4, kEnvelopes = 8 };

// What the sweep runs for a first bound. All but kStart are LB_Enhanced in 16 bits, with as many
// bands as make it the bound's start.
enum class Swept {
    kStart,       // The start itself, in float32.
    kWholeRange,  // No bands, and no window.
    kNoBands,
    kOneBand,
    kThreeBands,  // Less than the start, which the cascade then runs too.
    kAllBands,
};

// A bound has a cheap start, which can run on every candidate from stored planes. It may have a
// finish, which carries on from the start's value, or any less, for the candidates that are left.
template <class Lanes>
struct Bound {
    const char* name;
    unsigned reads;
    Swept swept;
    Lanes (*start)(const Pair<Lanes>&, const Lanes& cutoff);
    Lanes (*finish)(const Pair<Lanes>&, Lanes started, const Lanes& cutoff);
};

template <class Lanes>
constexpr Bound<Lanes> kBounds[] = {
    {"kim", kEnds | kExtremes, Swept::kStart, lb_kim, nullptr},
    {"kim_max", kEnds | kExtremes, Swept::kStart, lb_kim_max, nullptr},
    {"yi", kExtremes, Swept::kWholeRange, lb_yi, nullptr},
    {"keogh", 0, Swept::kNoBands, lb_keogh, nullptr},
    {"keogh_symmetric", 0, Swept::kNoBands, lb_keogh, finish_keogh_symmetric},
    {"improved", 0, Swept::kNoBands, lb_keogh, finish_improved},
    {"new", kEnds, Swept::kOneBand, start_new, finish_new},
    {"left_bands", kBands, Swept::kStart, lb_left_bands, nullptr},
    {"right_bands", kBands, Swept::kStart, lb_right_bands, nullptr},
    {"enhanced", kBands, Swept::kAllBands, lb_enhanced, nullptr},
    {"enhanced_symmetric", kBands, Swept::kAllBands, lb_enhanced, finish_enhanced_symmetric},
    {"enhanced_improved", kBands, Swept::kAllBands, lb_enhanced, finish_enhanced_improved},
    {"enhanced_webb", kBands, Swept::kAllBands, lb_enhanced, finish_enhanced_webb},
    {"webb", kEnds, Swept::kThreeBands, start_corner_paths, finish_webb},
    {"petitjean", kEnds, Swept::kThreeBands, start_corner_paths, finish_petitjean},
};

const char* bound_name(Size row) {
    constexpr Size count = sizeof(kBounds<Floats>) / sizeof(Bound<Floats>);
    return row < count ? kBounds<Floats>[row].name : nullptr;
}

// The simplest measure with the same bounds.
template <class M>
using FloorOf = std::conditional_t<M::kSkips, M, PlainDtw<typename M::Cost>>;

// Every row bounds a measure whose steps all pay their cells' squares. For the others, only those
// below are proven. They start in float32, since outlines add squares.
template <class M, class Lanes>
Bound<Lanes> bound_under(Size row) {
    using Floor = FloorOf<M>;
    const Bound<Lanes>& squared = kBounds<Lanes>[row];
    if constexpr (std::is_same_v<Floor, SquaredDtw>) {
        return squared;
    } else {
        const Bound<Lanes> proven[] = {
            {"keogh", kEnvelopes, Swept::kStart, lb_keogh<Floor>, nullptr},
            {"enhanced", kBands | kEnvelopes, Swept::kStart, lb_enhanced<Floor>, nullptr},
        };
        for (const Bound<Lanes>& bound : proven) {
            if (std::strcmp(bound.name, squared.name) == 0) return bound;
        }
        throw UnprovenBound{};
    }
}

template <class Lanes>
void list_bounds(const Settings& settings, Buffer<Bound<Lanes>>& bounds) {
    for (Size k = 0; k < settings.n_bounds; ++k) {
        bounds.push(under(settings.metric, [&](auto measure) {
            return bound_under<decltype(measure), Lanes>(settings.bounds[k]);
        }));
    }
}

// The most values that the bounds read from either end of a series.
Size end_length(const Settings& settings, Size longest) {
    const bool reads_one_before = Traits::of(settings.metric).skips;
    Size length = 0;
    for (Size k = 0; k < settings.n_bounds; ++k) {
        const unsigned reads = kBounds<Floats>[settings.bounds[k]].reads;
        if (reads & kEnds) length = max(length, kCornerLinks);
        if (reads & kBands) length = max(length, settings.n_bands + reads_one_before);
    }
    return min(length, longest);
}

}  // namespace
}  // namespace lbenhanced

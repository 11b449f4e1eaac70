// Every bound, by name. To add one, write its header and give it a row.
#pragma once

#include "bounds/kim.hpp"
#include "bounds/new.hpp"
#include "bounds/petitjean.hpp"
#include "bounds/symmetric.hpp"
#include "bounds/webb.hpp"
#include "bounds/yi.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// What a bound's start reads of the candidates in float32, which the index may then precompute.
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

// A bound has a cheap start, which can run on every candidate from what is stored. It may have a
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

// The simplest measure with the same LB_Keogh and LB_Enhanced, or void if it allows neither.
template <class M>
using BoundedAs =
    std::conditional_t<kAllows<M, kDeletionBounds>, M,
                       std::conditional_t<kAllows<M, kCellBounds>, Dtw<typename M::Cost>, void>>;

// The bound of that row, in the form that is proven for the measure. Without kSquaredBounds there
// are only these two. They are 0 where nothing is known of a step's cost.
template <class M, class Lanes>
Bound<Lanes> bound_under(Size row) {
    if constexpr (kAllows<M, kSquaredBounds>) {
        return kBounds<Lanes>[row];
    } else {
        const char* name = kBounds<Lanes>[row].name;
        const bool is_keogh = std::strcmp(name, "keogh") == 0;
        if (!is_keogh && std::strcmp(name, "enhanced") != 0)
            throw Fault{"A bound is not proven for its measure."};
        if constexpr (std::is_void_v<BoundedAs<M>>) {
            return {name, 0, Swept::kStart,
                    [](const Pair<Lanes>&, const Lanes&) { return Lanes{}; }, nullptr};
        } else {
            if (is_keogh)
                return {name, kEnvelopes, Swept::kNoBands, lb_keogh<BoundedAs<M>>, nullptr};
            return {name, kBands | kEnvelopes, Swept::kAllBands, lb_enhanced<BoundedAs<M>>,
                    nullptr};
        }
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
template <class Lanes>
Size end_length(const Buffer<Bound<Lanes>>& bounds, const Settings& settings, Size longest) {
    const bool reads_one_before = Traits::of(settings.metric).allows(kDeletionBounds);
    Size length = 0;
    for (const Bound<Lanes>& bound : bounds) {
        if (bound.reads & kEnds) length = max(length, kCornerLinks);
        if (bound.reads & kBands) length = max(length, settings.n_bands + reads_one_before);
    }
    return min(length, longest);
}

}  // namespace lbenhanced::LBENHANCED_ISA

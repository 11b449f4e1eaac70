// Move-Split-Merge (Stefan, Athitsos and Das, 2013): a split or a merge pays a penalty, and the
// new value's distance to the interval between the last one and the other series' value.
#pragma once

#include "measure.hpp"

namespace lbenhanced {
namespace {

struct Msm : Measure<Absolute> {
    static constexpr const char* kName = "msm";
    static constexpr bool kHasToll = true, kSkips = true, kPerChannel = true;

    static double toll(const Metric& metric) { return metric.penalty; }

    // change_in(channel) is a value less the one before it.
    template <class Lanes, class ChangeIn>
    static LBENHANCED_INLINE Lanes note(ChangeIn change_in, Size, Lanes) {
        return change_in(0);
    }
    template <class Lanes>
    static LBENHANCED_INLINE Lanes least_skip(Lanes, Lanes toll) {
        return toll;
    }

    template <class Diagonal, class Up, class Left, class AnyCell>
    static LBENHANCED_INLINE auto arrive(Diagonal diagonal, Up up, Left left, const AnyCell& cell) {
        const auto split = cell.toll + outside(cell.term, decltype(cell.term){} - cell.column_note);
        const auto merge = cell.toll + outside(cell.term, cell.row_note);
        return min(min(step(diagonal, cell.cost()), step(left, split)), step(up, merge));
    }

    template <class Lanes, class AnyCell>
    static LBENHANCED_INLINE Lanes pay(Lanes before, const AnyCell&) {
        return before;
    }

private:
    // A value's distance to an interval, from its differences with the two ends.
    template <class Lanes>
    static LBENHANCED_INLINE Lanes outside(Lanes gap, Lanes change) {
        return magnitude(clamp(gap, min(change, Lanes{}), max(change, Lanes{})));
    }
};

// Its cost is not a choice.
template <class Cost>
using MsmUnder = Msm;

}  // namespace
}  // namespace lbenhanced

// Time Warp Edit distance (Marteau, 2009): a match pays for two pairs of values and for their
// distance in time, and a deletion for the change that it leaves out.
#pragma once

#include "measure.hpp"

namespace lbenhanced {
namespace {

template <class Cost>
struct Twe : Measure<Cost> {
    static constexpr const char* kName = "twe";
    static constexpr ByDiagonal kByDiagonal = ByDiagonal::kStiffness;
    static constexpr bool kHasToll = true, kSkips = true, kReadsEarlier = true;

    static double toll(const Metric& metric) { return metric.stiffness + metric.penalty; }

    // The whole price of deleting a value. change_in(channel) is that value less the one before.
    template <class Lanes, class ChangeIn>
    static LBENHANCED_INLINE Lanes note(ChangeIn change_in, Size channels, Lanes toll) {
        return cost_over<Cost>(channels, change_in) + toll;
    }
    template <class Lanes>
    static LBENHANCED_INLINE Lanes least_skip(Lanes note, Lanes) {
        return note;
    }

    template <class Diagonal, class Up, class Left, class AnyCell>
    static LBENHANCED_INLINE auto arrive(Diagonal diagonal, Up up, Left left, const AnyCell& cell) {
        const auto match = cell.cost() + cell.earlier + cell.by_diagonal;
        return min(min(step(diagonal, match), step(left, cell.column_note)),
                   step(up, cell.row_note));
    }

    template <class Lanes, class AnyCell>
    static LBENHANCED_INLINE Lanes pay(Lanes before, const AnyCell&) {
        return before;
    }
};

}  // namespace
}  // namespace lbenhanced

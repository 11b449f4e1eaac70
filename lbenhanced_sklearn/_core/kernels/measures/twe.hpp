// Time Warp Edit distance (Marteau, 2009): a match pays for two pairs of values and for their
// distance in time, and a deletion for the change that it leaves out.
#pragma once

#include "measures/measure.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Cost>
struct Twe : EditMeasure<Cost> {
    static constexpr const char* kName = "twe";
    static constexpr Parameter kParameters[kMaxParameters] = {{"stiffness", true},
                                                              {"penalty", true}};
    static constexpr Size kRisesWith = 1;
    static constexpr unsigned kInputs = kPenalty | kValueTerms | kPreviousCost | kOffsetCost;
    static constexpr unsigned kShortcuts = kDeletionBounds | kFloat32 | kSieve | kNarrowerWindow |
                                           kChords | kDearWarping | kDiagonalCutoff |
                                           (Cost::kIsAbsolute ? kPaidTwice | kNarrowSieve : 0);

    static double penalty(const double* parameters) { return parameters[0] + parameters[1]; }
    static double cost_per_offset(const double* parameters) { return 2 * parameters[0]; }

    // The whole cost of deleting the value.
    template <class Lanes>
    static LBENHANCED_INLINE Lanes value_term(Point<Lanes> point, Lanes penalty) {
        const auto change_in = [=](Size k) LBENHANCED_INLINE_LAMBDA { return point.change(k); };
        return cost_over<Cost>(point.channels, change_in) + penalty;
    }
    template <class Lanes>
    static LBENHANCED_INLINE Lanes least_deletion(Lanes value_term, Lanes /*penalty*/) {
        return value_term;
    }

    template <class Diagonal, class Up, class Left, class AnyCell>
    static LBENHANCED_INLINE auto arrive(Diagonal diagonal, Up up, Left left, const AnyCell& cell) {
        return least_step(diagonal, up, left, cell,
                          cell.cost() + cell.previous_cost + cell.by_offset);
    }

protected:
    template <class Diagonal, class Up, class Left, class AnyCell, class Lanes>
    static LBENHANCED_INLINE auto least_step(Diagonal diagonal, Up up, Left left,
                                             const AnyCell& cell, Lanes match) {
        return min(min(step(diagonal, match), step(left, cell.column_term)),
                   step(up, cell.row_term));
    }
};

}  // namespace lbenhanced::LBENHANCED_ISA

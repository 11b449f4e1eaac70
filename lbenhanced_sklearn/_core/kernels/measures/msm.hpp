// Move-Split-Merge (Stefan, Athitsos and Das, 2013): a split or a merge pays a penalty, and the
// new value's distance to the interval between the last one and the other series' value.
#pragma once

#include "measures/twe.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Twice MSM's total, less its last cell's cost, is TWE's with no stiffness and twice the penalty.
// That takes half the operations. docs/proofs.md shows that the two are equal.
struct TwiceMsm : Twe<Absolute> {
    static constexpr bool kPerChannel = true;
    static constexpr unsigned kInputs = kPenalty | kValueTerms | kPreviousCost;

    static double penalty(const double* parameters) { return 2 * parameters[0]; }

    template <class Diagonal, class Up, class Left, class AnyCell>
    static LBENHANCED_INLINE auto arrive(Diagonal diagonal, Up up, Left left, const AnyCell& cell) {
        return least_step(diagonal, up, left, cell, cell.cost() + cell.previous_cost);
    }
};

struct Msm : EditMeasure<Absolute> {
    static constexpr const char* kName = "msm";
    static constexpr Parameter kParameters[kMaxParameters] = {{"penalty", true}};
    static constexpr Size kRisesWith = 0;
    static constexpr bool kPerChannel = true;
    static constexpr unsigned kInputs = kPenalty | kValueTerms;
    static constexpr unsigned kShortcuts = kDeletionBounds | kFloat32 | kSieve | kNarrowerWindow |
                                           kChords | kDearWarping | kDiagonalCutoff;
    using InSieve = TwiceMsm;
    static constexpr int kTimesInSieve = 2;

    static double penalty(const double* parameters) { return parameters[0]; }

    template <class Lanes>
    static LBENHANCED_INLINE Lanes value_term(Point<Lanes> point, Lanes /*penalty*/) {
        return point.change(0);
    }
    template <class Lanes>
    static LBENHANCED_INLINE Lanes least_deletion(Lanes /*value_term*/, Lanes penalty) {
        return penalty;
    }

    template <class Diagonal, class Up, class Left, class AnyCell>
    static LBENHANCED_INLINE auto arrive(Diagonal diagonal, Up up, Left left, const AnyCell& cell) {
        using Lanes = decltype(cell.term);
        const Lanes split = cell.penalty + outside(cell.term, Lanes{} - cell.column_term);
        const Lanes merge = cell.penalty + outside(cell.term, cell.row_term);
        return min(min(step(diagonal, cell.cost()), step(left, split)), step(up, merge));
    }

private:
    // A value's distance to an interval, from its differences with the two ends.
    template <class Lanes>
    static LBENHANCED_INLINE Lanes outside(Lanes difference, Lanes change) {
        return magnitude(clamp(difference, min(change, Lanes{}), max(change, Lanes{})));
    }
};

// Its cost is not a choice.
template <class Cost>
using MsmUnder = Msm;

}  // namespace lbenhanced::LBENHANCED_ISA

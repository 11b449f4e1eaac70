// Move-Split-Merge (Stefan, Athitsos and Das, 2013): a split or a merge pays a penalty, and the
// new value's distance to the interval between the last one and the other series' value.
#pragma once

#include "measures/measure.hpp"

namespace lbenhanced::LBENHANCED_ISA {

struct Msm : EditMeasure<Absolute> {
    static constexpr const char* kName = "msm";
    static constexpr Parameter kParameters[kMaxParameters] = {{"penalty", true}};
    static constexpr Size kRisesWith = 0;
    static constexpr bool kPerChannel = true;
    static constexpr unsigned kInputs = kPenalty | kValueTerms;
    static constexpr unsigned kShortcuts = kDeletionBounds | kFloat32 | kSieve | kNarrowerWindow |
                                           kChords | kEuclideanSeeds | kDiagonalCutoff;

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

// A measure for the tests, which declares no shortcut. A step off the diagonal pays a flat rate in
// place of its cell's cost, so no lower bound of DTW holds for it.
#pragma once

#include "measures/measure.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Cost>
struct FlatRate : EditMeasure<Cost> {
    static constexpr const char* kName = "flat_rate";
    static constexpr Parameter kParameters[kMaxParameters] = {{"rate", true}};
    static constexpr unsigned kInputs = kPenalty;

    static double penalty(const double* parameters) { return parameters[0]; }

    template <class Diagonal, class Up, class Left, class AnyCell>
    static LBENHANCED_INLINE auto arrive(Diagonal diagonal, Up up, Left left, const AnyCell& cell) {
        return min(step(diagonal, cell.cost()), step(min(left, up), cell.penalty));
    }
};

}  // namespace lbenhanced::LBENHANCED_ISA

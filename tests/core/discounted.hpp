// A measure for the tests, which declares no shortcut. A step off the diagonal pays only a share of
// its cell's cost, so no lower bound of DTW holds for it.
#pragma once

#include "measures/measure.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Cost>
struct Discounted : EditMeasure<Cost> {
    static constexpr const char* kName = "discounted";
    static constexpr Parameter kParameters[kMaxParameters] = {{"share", false}};
    static constexpr unsigned kInputs = kPenalty;

    static double penalty(const double* parameters) { return parameters[0]; }

    template <class Diagonal, class Up, class Left, class AnyCell>
    static LBENHANCED_INLINE auto arrive(Diagonal diagonal, Up up, Left left, const AnyCell& cell) {
        return min(step(diagonal, cell.cost()), step(min(left, up), cell.cost() * cell.penalty));
    }
};

}  // namespace lbenhanced::LBENHANCED_ISA

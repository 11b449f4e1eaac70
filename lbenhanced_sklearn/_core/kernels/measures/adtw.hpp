// Amerced DTW (Herrmann and Webb, 2023): each step off the diagonal pays a penalty.
#pragma once

#include "measures/measure.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Cost>
struct Adtw : Measure<Cost> {
    static constexpr const char* kName = "adtw";
    static constexpr Parameter kParameters[kMaxParameters] = {{"penalty", true}};
    static constexpr Size kRisesWith = 0;
    static constexpr unsigned kInputs = kPenalty;
    static constexpr unsigned kShortcuts =
        kCellBounds | kFloat32 | kSieve | kNarrowerWindow | kChords | kRangeBound | kDearWarping |
        kDiagonalCutoff | (Cost::kIsAbsolute ? 0 : kSquaredBounds | kBoundByRadius);

    static double penalty(const double* parameters) { return parameters[0]; }

    template <class Diagonal, class Up, class Left, class AnyCell>
    static LBENHANCED_INLINE auto arrive(Diagonal diagonal, Up up, Left left, const AnyCell& cell) {
        return min(diagonal, step(min(left, up), cell.penalty));
    }
};

}  // namespace lbenhanced::LBENHANCED_ISA

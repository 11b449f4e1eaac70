// Weighted DTW (Jeong, Jeong and Omitaomu, 2011): a cell costs more, the further off the diagonal.
#pragma once

#include "measures/exponential.hpp"
#include "measures/measure.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Cost>
struct Wdtw : Measure<Cost> {
    static constexpr const char* kName = "wdtw";
    static constexpr Parameter kParameters[kMaxParameters] = {{"steepness", false}};
    static constexpr unsigned kInputs = kWeight;
    static constexpr unsigned kShortcuts = kCellBounds | kFloat32 | kRangeBound | kDearWarping |
                                           kDiagonalCutoff |
                                           (Cost::kIsAbsolute ? 0u : unsigned{kSquaredBounds});

    static double weight(const double* parameters, double from_middle) {
        const double x = -parameters[0] * from_middle;
        return x < -40 ? 1 : 1 / (1 + exponential(min(x, 709.0)));
    }

    template <class Lanes, class AnyCell>
    static LBENHANCED_INLINE Lanes pay(Lanes before, const AnyCell& cell) {
        return before + cell.cost() * cell.by_offset;
    }
};

}  // namespace lbenhanced::LBENHANCED_ISA

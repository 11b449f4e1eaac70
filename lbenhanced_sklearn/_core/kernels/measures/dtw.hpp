// Dynamic Time Warping: a path pays for each cell on it, and warps for free.
#pragma once

#include "measures/measure.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Cost>
struct Dtw : Measure<Cost> {
    static constexpr const char* kName = "dtw";
    static constexpr unsigned kShortcuts =
        kCellBounds | kFloat32 | kSieve | kRangeBound |
        (Cost::kIsAbsolute ? kDiagonalCutoff | kNarrowSieve : kSquaredBounds | kNarrowKernels);
};

}  // namespace lbenhanced::LBENHANCED_ISA

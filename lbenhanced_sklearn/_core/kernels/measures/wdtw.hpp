// Weighted DTW (Jeong, Jeong and Omitaomu, 2011): a cell costs more, the further off the diagonal.
#pragma once

#include "measure.hpp"

namespace lbenhanced {
namespace {

template <class Cost>
struct Wdtw : Measure<Cost> {
    static constexpr const char* kName = "wdtw";
    static constexpr ByDiagonal kByDiagonal = ByDiagonal::kWeight;

    template <class Lanes, class AnyCell>
    static LBENHANCED_INLINE Lanes pay(Lanes before, const AnyCell& cell) {
        return before + cell.cost() * cell.by_diagonal;
    }
};

}  // namespace
}  // namespace lbenhanced

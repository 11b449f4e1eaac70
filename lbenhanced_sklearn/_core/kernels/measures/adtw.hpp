// Amerced DTW (Herrmann and Webb, 2023): each step off the diagonal pays a penalty.
#pragma once

#include "measure.hpp"

namespace lbenhanced {
namespace {

template <class Cost>
struct Adtw : Measure<Cost> {
    static constexpr const char* kName = "adtw";
    static constexpr bool kHasToll = true;

    static double toll(const Metric& metric) { return metric.penalty; }

    template <class Diagonal, class Up, class Left, class AnyCell>
    static LBENHANCED_INLINE auto arrive(Diagonal diagonal, Up up, Left left, const AnyCell& cell) {
        return min(diagonal, step(min(left, up), cell.toll));
    }
};

}  // namespace
}  // namespace lbenhanced

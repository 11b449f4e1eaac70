// What a measure is to the kernels: the prices of the three steps into a cell.
//
// The total at a cell is pay(arrive(diagonal, up, left, cell), cell), from the totals at its three
// predecessors. The tables, the look-ahead, LB_Enhanced and the margins are written once, over this
// and the traits below. A measure derives from Measure and replaces what differs from plain DTW.
// No price may be negative, and exchanging the series must not change a bit of the total.
#pragma once

#include "cost.hpp"

namespace lbenhanced {
namespace {

// The total at a predecessor that is known to be infinite. Steps from it compile to nothing.
struct Barred {};

LBENHANCED_INLINE Barred min(Barred, Barred) { return {}; }
template <class Lanes>
LBENHANCED_INLINE Lanes min(Lanes total, Barred) {
    return total;
}
template <class Lanes>
LBENHANCED_INLINE Lanes min(Barred, Lanes total) {
    return total;
}
template <class Lanes>
LBENHANCED_INLINE Barred step(Barred, Lanes) {
    return {};
}
template <class Lanes>
LBENHANCED_INLINE Lanes step(Lanes total, Lanes price) {
    return total + price;
}

// What a measure may read of cell (i, j). A field is set only if the measure's traits ask for it.
template <class Lanes, class Cost, bool kSummed>
struct Cell {
    Lanes term;     // a_i - b_j; or, if kSummed, the cost over several channels.
    Lanes earlier;  // The cost of cell (i - 1, j - 1), and 0 in the first cell.
    Lanes row_note, column_note;
    Lanes by_diagonal;
    Lanes toll;

    LBENHANCED_INLINE Lanes cost() const { return kSummed ? term : Cost::of(term); }
    LBENHANCED_INLINE Lanes add_cost(Lanes total) const {
        return kSummed ? total + term : Cost::add(total, term);
    }
};

// What a cell's `by_diagonal` holds.
enum class ByDiagonal {
    kNothing,
    kWeight,     // From weights.hpp. Every step pays at least the cell's cost times this.
    kStiffness,  // Twice the stiffness, times |i - j|.
};

template <class AnyCost>
struct Measure {
    using Cost = AnyCost;

    static constexpr ByDiagonal kByDiagonal = ByDiagonal::kNothing;
    // Whether every step off the diagonal pays at least `toll(metric)`.
    static constexpr bool kHasToll = false;
    // Whether such a step skips its cell's cost. It may then read the `note` of the value that it
    // enters, and pays at least `least_skip`. Otherwise the toll is on top of the cell's cost.
    static constexpr bool kSkips = false;
    static constexpr bool kReadsEarlier = false;
    // Whether each channel always has a table of its own.
    static constexpr bool kPerChannel = false;

    static double toll(const Metric&) { return 0; }

    template <class Diagonal, class Up, class Left, class AnyCell>
    static LBENHANCED_INLINE auto arrive(Diagonal diagonal, Up up, Left left, const AnyCell&) {
        return min(min(diagonal, left), up);
    }

    template <class Lanes, class AnyCell>
    static LBENHANCED_INLINE Lanes pay(Lanes before, const AnyCell& cell) {
        return cell.add_cost(before);
    }
};

template <class Cost>
struct PlainDtw : Measure<Cost> {
    static constexpr const char* kName = "dtw";
};

using SquaredDtw = PlainDtw<Squared>;

template <class M, class Diagonal, class Up, class Left, class AnyCell>
LBENHANCED_INLINE auto total_at(Diagonal diagonal, Up up, Left left, const AnyCell& cell) {
    return M::pay(M::arrive(diagonal, up, left, cell), cell);
}

// The sum of the costs of gap_in(channel), in order.
template <class Cost, class GapIn>
LBENHANCED_INLINE auto cost_over(Size channels, GapIn gap_in) {
    auto cost = Cost::of(gap_in(0));
    for (Size channel = 1; channel < channels; ++channel) cost = Cost::add(cost, gap_in(channel));
    return cost;
}

}  // namespace
}  // namespace lbenhanced

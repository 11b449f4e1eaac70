// What a measure is to the kernels: a recurrence, and a list of the shortcuts that are true of it.
//
// The total at a cell is pay(arrive(diagonal, up, left, cell), cell), from the totals at its three
// predecessors. No step may cost less than 0, and exchanging the series must not change a bit of
// the total. Outside the table every total is infinite, so a path starts by matching the first
// values. A measure whose paths may start with a deletion, as ERP's may, would need borders in dtw/
// too.
//
// A measure derives from Measure or EditMeasure, and replaces what differs from plain DTW. One that
// lists no shortcut is searched by brute force in float64: slowly, and exactly.
#pragma once

#include "measures/cost.hpp"

namespace lbenhanced::LBENHANCED_ISA {

struct Parameter {
    const char* name;  // That of the attribute in Python.
    bool is_cost;      // Whether it is in the units of the total, and so scales with the series.
};

// What the recurrence reads of a cell, beside its cost. Measure has the functions that supply them.
enum Input : unsigned {
    kPenalty = 1 << 0,       // One number for the whole table, which need not be a parameter.
    kValueTerms = 1 << 1,    // A term for the row's value and one for the column's. The diagonal
                             // step may not read them.
    kPreviousCost = 1 << 2,  // The cost of cell (i - 1, j - 1), and 0 in the first cell.
    kOffsetCost = 1 << 3,    // A cost in proportion to |i - j|.
    kWeight = 1 << 4,        // Or else a weight, which must not fall as |i - j| grows.
};

// Each shortcut is right only if the measure has the property beside it. docs/proofs.md says why.
enum Shortcut : unsigned {
    // LB_Keogh, LB_Enhanced, the remaining bound and the scan's LB_PAA: every step pays at least
    // its cell's cost, times any weight.
    kCellBounds = 1 << 0,
    // Or the first three for an edit distance: a diagonal step pays at least its cell's cost, and
    // any other pays at least `least_deletion`, which is no less than `penalty`.
    kDeletionBounds = 1 << 1,
    // Every bound of DTW: kCellBounds holds, with squared costs.
    kSquaredBounds = 1 << 2,
    // DTW in float32, and the bounds in 16 bits: the series enter only through differences, and the
    // margin's proof covers it.
    kFloat32 = 1 << 3,
    // DTW in 16 bits too: the same for the sieve's proof, which has no room for weights.
    kSieve = 1 << 4,
    // A cutoff narrows the window: each step off the diagonal pays `penalty`, and under kCellBounds
    // pays it on top of its cell's cost.
    kNarrowerWindow = 1 << 5,
    // LB_Keogh at several radii: kSquaredBounds and kNarrowerWindow hold.
    kBoundByRadius = 1 << 6,
    // Each path's total is linear in `penalty`, while only the parameter kRisesWith changes.
    kChords = 1 << 7,
    // LB_Yi with no margin: each row adds its cell's cost, rounded as on the diagonal, or more.
    kRangeBound = 1 << 8,
    // A second pass and a remaining bound that charge twice: kDeletionBounds holds, with absolute
    // costs, and a diagonal step also pays the cost of the cell that it leaves.
    kPaidTwice = 1 << 9,

    // These need no proof, but pay only for some measures.
    kDearWarping = 1 << 10,     // The best path seldom strays far from the diagonal.
    kDiagonalCutoff = 1 << 11,  // With no cutoff, the total along the diagonal serves as one.
    kNarrowKernels = 1 << 12,   // Kernels for narrow windows, which take long to compile.
    kNarrowSieve = 1 << 13,     // Or only for the narrowest, in 16 bits.
};

template <class M, Input kInput>
constexpr bool kReads = (M::kInputs & kInput) != 0;
template <class M, Shortcut kShortcut>
constexpr bool kAllows = (M::kShortcuts & kShortcut) != 0;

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
LBENHANCED_INLINE Lanes step(Lanes total, Lanes cost) {
    return total + cost;
}

// Cell (i, j), as a measure sees it. Fields after the first are set only if it lists their Input.
template <class Lanes, class Cost, bool kSummed>
struct Cell {
    Lanes term;  // a_i - b_j; or, if kSummed, the cost over several channels.
    Lanes previous_cost;
    Lanes row_term, column_term;
    Lanes by_offset;  // The offset's cost, or the weight.
    Lanes penalty;

    LBENHANCED_INLINE Lanes cost() const { return kSummed ? term : Cost::of(term); }
    LBENHANCED_INLINE Lanes add_cost(Lanes total) const {
        return kSummed ? total + term : Cost::add(total, term);
    }
};

// One time point of one series, as `value_term` sees it. It is never the first.
template <class Lanes>
struct Point {
    const Lanes *values, *previous;
    Size stride, channels;

    LBENHANCED_INLINE Lanes value(Size channel) const { return values[channel * stride]; }
    LBENHANCED_INLINE Lanes change(Size channel) const {
        return value(channel) - previous[channel * stride];
    }
};

template <class AnyCost>
struct Measure {
    using Cost = AnyCost;

    static constexpr Parameter kParameters[kMaxParameters] = {};
    static constexpr unsigned kInputs = 0, kShortcuts = 0;
    // Whether each channel always has a table of its own.
    static constexpr bool kPerChannel = false;
    // The place of a parameter with which no total ever falls, or -1. Its values can then be tried
    // as a chain, for the time of a few searches.
    static constexpr Size kRisesWith = -1;
    // A quicker recurrence for the sieve to run, whose total is at most so many times this one's.
    using InSieve = void;
    static constexpr int kTimesInSieve = 1;

    // A measure adds `kName`, its name in Python. For the inputs and shortcuts that it lists, it
    // replaces these two, and adds the others:
    //
    //   double cost_per_offset(const double* parameters)
    //   Lanes value_term(Point<Lanes> point, Lanes penalty)
    //   Lanes least_deletion(Lanes value_term, Lanes penalty)
    static double penalty(const double* /*parameters*/) { return 0; }
    // `from_middle` is |i - j|, less half the length of the longer series.
    static double weight(const double* /*parameters*/, double /*from_middle*/) { return 1; }

    template <class Diagonal, class Up, class Left, class AnyCell>
    static LBENHANCED_INLINE auto arrive(Diagonal diagonal, Up up, Left left, const AnyCell&) {
        return min(min(diagonal, left), up);
    }

    // Adds what all three steps pay alike.
    template <class Lanes, class AnyCell>
    static LBENHANCED_INLINE Lanes pay(Lanes before, const AnyCell& cell) {
        return cell.add_cost(before);
    }
};

// The base of an edit distance, whose steps have nothing in common: `arrive` adds all their cost.
template <class Cost>
struct EditMeasure : Measure<Cost> {
    template <class Lanes, class AnyCell>
    static LBENHANCED_INLINE Lanes pay(Lanes before, const AnyCell&) {
        return before;
    }
};

template <class M, class Diagonal, class Up, class Left, class AnyCell>
LBENHANCED_INLINE auto total_at(Diagonal diagonal, Up up, Left left, const AnyCell& cell) {
    return M::pay(M::arrive(diagonal, up, left, cell), cell);
}

}  // namespace lbenhanced::LBENHANCED_ISA

// What a bound sees: one channel of a query against one channel of a batch of candidates.
//
// Bounds deal in totals, with no root. Each takes a cutoff for every lane, and may return a
// smaller, still valid value once all lanes are above theirs. If the candidates differ in length,
// the window is the union of theirs and sums over columns stop at the shortest: both only loosen a
// bound.
//
// A bound that takes a measure M charges, in place of a cell's cost, the least that any step into
// the cell pays. Weights are left to the caller.
#pragma once

#include "measures/catalogue.hpp"
#include "series/batch.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Lanes>
struct BoundScratch {
    Buffer<Lanes> projection;
    Buffer<Range<Lanes>> projection_envelope;
};

template <class Lanes, class Rows = OneSeries<Lanes>, class Columns = Batch<Lanes>>
struct Pair {
    Rows& a;
    Columns& b;
    Window window;
    Size channel;
    Size n_bands;  // The paper's V.
    BoundScratch<Lanes>& scratch;
    Work& work;
    // For a measure with deletions: the channels, from `channel` on, that share each penalty.
    Size channels;
    Scalar<Lanes> penalty;

    Pair<Lanes, Columns, Rows> transposed() const {
        return {b, a, window.transposed(), channel, n_bands, scratch, work, channels, penalty};
    }
    Size shortest() const { return min(a.shortest(), b.shortest()); }
    bool equal_lengths() const { return shortest() == max(a.length(), b.length()); }
    auto envelope_of_b() const { return b.envelope(channel, window, a.length()); }
    auto envelope_of_a() const { return transposed().envelope_of_b(); }
};

// Steps between tests of the cutoff: fewer abandon sooner, more spend less on testing.
constexpr Size kStepsPerCheck = 32;

template <class Lanes, class Cost = Squared, class A, class B>
LBENHANCED_INLINE Lanes cell(A a, B b) {
    return Cost::of(spread<Lanes>(a) - spread<Lanes>(b));
}

// The least that a step pays to delete the value at `at`, which follows that at `before`.
template <class M, class AnyPair, class Value>
LBENHANCED_INLINE Value least_deletion(const AnyPair& pair, const Value* at, const Value* before,
                                       Size stride) {
    const Value penalty = spread<Value>(pair.penalty);
    return M::least_deletion(
        M::value_term(Point<Value>{at, before, stride, pair.channels}, penalty), penalty);
}

// The cells (0, 0) and (n - 1, m - 1), which lie on every path.
template <class Lanes>
Lanes corner_cells(const Pair<Lanes>& pair) {
    const Size channel = pair.channel;
    const Lanes first = cell<Lanes>(pair.a.head(channel)[0], pair.b.head(channel)[0]);
    if (pair.a.length() == 1 && pair.b.shortest() == 1) return first;
    return first + cell<Lanes>(pair.a.tail(channel)[0], pair.b.tail(channel)[0]);
}

}  // namespace lbenhanced::LBENHANCED_ISA

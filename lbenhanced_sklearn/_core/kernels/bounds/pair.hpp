// What a bound sees: one channel of a query against one channel of a batch of candidates.
//
// Bounds deal in costs. Each takes a cutoff for every lane, and may return a smaller, still valid
// value once all lanes are above theirs. If the candidates differ in length, the band is the union
// of theirs and sums over columns stop at the shortest: both only loosen a bound.
//
// A bound that takes a measure M charges, in place of a cell's cost, the least that any step into
// the cell pays. Weights are left to the caller.
#pragma once

#include "../batch.hpp"
#include "../measures/catalogue.hpp"

namespace lbenhanced {
namespace {

template <class Lanes>
struct BoundScratch {
    Buffer<Lanes> projection;
    Buffer<Range<Lanes>> projection_envelope;
};

template <class Lanes, class Rows = Query<Lanes>, class Columns = Batch<Lanes>>
struct Pair {
    Rows& a;
    Columns& b;
    Band band;
    Size channel;
    Size n_bands;  // The paper's V.
    BoundScratch<Lanes>& scratch;
    Work& work;
    // For a measure that skips: the channels, from `channel` on, that share each toll; and that
    // toll.
    Size channels;
    Scalar<Lanes> toll;

    Pair<Lanes, Columns, Rows> transposed() const {
        return {b, a, band.transposed(), channel, n_bands, scratch, work, channels, toll};
    }
    Size shortest() const { return min(a.shortest(), b.shortest()); }
    bool equal_lengths() const { return shortest() == max(a.length(), b.length()); }
    auto envelope_of_b() const { return b.envelope(channel, band, a.length()); }
    auto envelope_of_a() const { return transposed().envelope_of_b(); }
};

// Steps between tests of the cutoff: fewer abandon sooner, more spend less on testing.
constexpr Size kStepsPerCheck = 32;

template <class Lanes, class Cost = Squared, class A, class B>
LBENHANCED_INLINE Lanes cell(A a, B b) {
    return Cost::of(spread<Lanes>(a) - spread<Lanes>(b));
}

// The least that a step pays to skip a value. change_in(channel) is that value less the one before.
template <class M, class AnyPair, class ChangeIn>
LBENHANCED_INLINE auto least_skip(const AnyPair& pair, ChangeIn change_in) {
    const auto toll = spread<decltype(change_in(0))>(pair.toll);
    return M::least_skip(M::note(change_in, pair.channels, toll), toll);
}

// The cells (0, 0) and (n - 1, m - 1), which lie on every path.
template <class Lanes>
Lanes corner_cells(const Pair<Lanes>& pair) {
    const Size channel = pair.channel;
    const Lanes first = cell<Lanes>(pair.a.head(channel)[0], pair.b.head(channel)[0]);
    if (pair.a.length() == 1 && pair.b.shortest() == 1) return first;
    return first + cell<Lanes>(pair.a.tail(channel)[0], pair.b.tail(channel)[0]);
}

}  // namespace
}  // namespace lbenhanced

// LB_Improved (Lemire, 2009), alone and as the bridge of LB_Enhanced.
//
// Let p be the query clamped to the candidate's envelope. In every allowed cell p_i lies between
// a_i and b_j, so c(i, j) >= (a_i - p_i)^2 + (p_i - b_j)^2. Rows pay the first term and columns the
// second.
#pragma once

#include "enhanced.hpp"

namespace lbenhanced {
namespace {

// The envelope of p. Within `margin` of either end the rows have paid nothing, so there p = a.
template <class Lanes>
Envelope<Lanes> projection_envelope(const Pair<Lanes>& pair, Size margin) {
    const Size n = pair.a.length(), m = pair.b.length();
    const auto* a = pair.a.values(pair.channel);
    const Envelope<Lanes> envelope = pair.envelope_of_b();
    Lanes* projection = pair.scratch.projection.resize(n);
    for (Size i = 0; i < margin; ++i) {
        projection[i] = spread<Lanes>(a[i]);
        projection[n - 1 - i] = spread<Lanes>(a[n - 1 - i]);
    }
    for (Size i = margin; i < n - margin; ++i) {
        projection[i] = min(max(spread<Lanes>(a[i]), envelope[i].lower), envelope[i].upper);
    }
    Range<Lanes>* out = pair.scratch.projection_envelope.resize(m);
    build_envelope(projection, n, pair.band.transposed(), m, out);
    pair.work.spend(price::kKeogh * n + price::kEnvelope * m);
    return {out, 1};
}

template <class Lanes>
Lanes add_second_pass(Lanes cost, const Pair<Lanes>& pair, Size margin, const Lanes& cutoff) {
    return add_excess(cost, pair.b.values(pair.channel), projection_envelope(pair, margin), margin,
                      pair.b.shortest() - margin, cutoff, pair.work);
}

template <class Lanes>
Lanes finish_improved(const Pair<Lanes>& pair, Lanes keogh, const Lanes& cutoff) {
    return add_second_pass(keogh, pair, 0, cutoff);
}

template <class Lanes>
Lanes finish_enhanced_improved(const Pair<Lanes>& pair, Lanes enhanced, const Lanes& cutoff) {
    return add_second_pass(enhanced, pair, bands_per_end(pair), cutoff);
}

}  // namespace
}  // namespace lbenhanced

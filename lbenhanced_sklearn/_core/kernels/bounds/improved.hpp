// LB_Improved (Lemire, 2009), alone and as the bridge of LB_Enhanced.
//
// Let p be the query clamped to the candidate's envelope. In every allowed cell p_i lies between
// a_i and b_j, so c(i, j) >= (a_i - p_i)^2 + (p_i - b_j)^2. Rows pay the first term and columns the
// second.
#pragma once

#include "bounds/enhanced.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// The envelope of p. Within `end_rows` of either end the rows have paid nothing, so there p = a.
template <class Lanes>
Envelope<Lanes> projection_envelope(const Pair<Lanes>& pair, Size end_rows) {
    const Size n = pair.a.length(), m = pair.b.length();
    const auto* a = pair.a.values(pair.channel);
    const Envelope<Lanes> envelope = pair.envelope_of_b();
    Lanes* projection = pair.scratch.projection.resize(n, pair.work);
    for (Size i = 0; i < end_rows; ++i) {
        projection[i] = spread<Lanes>(a[i]);
        projection[n - 1 - i] = spread<Lanes>(a[n - 1 - i]);
    }
    for (Size i = end_rows; i < n - end_rows; ++i) {
        projection[i] = min(max(spread<Lanes>(a[i]), envelope[i].lower), envelope[i].upper);
    }
    Range<Lanes>* out = pair.scratch.projection_envelope.resize(m, pair.work);
    build_envelope(projection, n, pair.window.transposed(), m, out);
    pair.work.add(work_of::kKeogh * n + work_of::kEnvelope * m);
    return {out, 1};
}

template <class Lanes>
Lanes add_second_pass(Lanes cost, const Pair<Lanes>& pair, Size end_rows, const Lanes& cutoff) {
    return add_excess(cost, pair.b.values(pair.channel), projection_envelope(pair, end_rows),
                      end_rows, pair.b.shortest() - end_rows, cutoff, pair.work);
}

template <class Lanes>
Lanes finish_improved(const Pair<Lanes>& pair, Lanes keogh, const Lanes& cutoff) {
    return add_second_pass(keogh, pair, 0, cutoff);
}

template <class Lanes>
Lanes finish_enhanced_improved(const Pair<Lanes>& pair, Lanes enhanced, const Lanes& cutoff) {
    return add_second_pass(enhanced, pair, bands_per_end(pair), cutoff);
}

}  // namespace lbenhanced::LBENHANCED_ISA

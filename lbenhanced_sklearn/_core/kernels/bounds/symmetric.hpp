// The symmetric bounds: the larger of the two directions.
#pragma once

#include "bounds/enhanced.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Lanes>
Lanes finish_keogh_symmetric(const Pair<Lanes>& pair, Lanes forward, const Lanes& cutoff) {
    return max(forward, add_keogh_bridge(Lanes{}, pair.transposed(), 0, cutoff));
}

template <class Lanes>
Lanes finish_enhanced_symmetric(const Pair<Lanes>& pair, Lanes forward, const Lanes& cutoff) {
    return max(forward, lb_enhanced(pair.transposed(), cutoff));
}

}  // namespace lbenhanced::LBENHANCED_ISA

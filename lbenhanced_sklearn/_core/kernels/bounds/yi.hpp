// LB_Yi (Yi, Jagadish and Faloutsos, 1998): LB_Keogh against the candidate's whole range.
#pragma once

#include "bounds/keogh.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Lanes>
Lanes lb_yi(const Pair<Lanes>& pair, const Lanes& cutoff) {
    const Envelope<Lanes> whole = {&pair.b.extremes(pair.channel).range, 0};
    return add_excess(Lanes{}, pair.a.values(pair.channel), whole, 0, pair.a.length(), cutoff,
                      pair.work);
}

}  // namespace lbenhanced::LBENHANCED_ISA

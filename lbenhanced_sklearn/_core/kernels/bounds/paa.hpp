// LB_PAA (Keogh and Ratanamahatana, 2005): LB_Keogh on the means of a few rows at a time.
//
// An excess over a range is convex in the value and the range together. So by Jensen's inequality,
// r rows pay at least r times the cost of their mean's excess over the mean of their ranges.
#pragma once

#include "isa/lanes.hpp"

namespace lbenhanced::LBENHANCED_ISA {

struct PaaSum {
    Floats total;
    Size n_terms;  // Those that were added.
};

// Adds the cost of excess_at(t) for each of the means. It tests the limit after every kPerTest, and
// stops short once all lanes are above it.
template <class Cost, int kPerTest, class ExcessAt>
LBENHANCED_INLINE PaaSum lb_paa(Floats total, Size n_terms, ExcessAt excess_at,
                                const Floats& limit) {
    static_assert(kPerTest == 8 || kPerTest == 16);
    const auto four = [=](Size t) LBENHANCED_INLINE_LAMBDA {
        return Cost::add(Cost::of(excess_at(t)), excess_at(t + 1)) +
               Cost::add(Cost::of(excess_at(t + 2)), excess_at(t + 3));
    };
    Size t = 0;
    for (; t + kPerTest < n_terms; t += kPerTest) {
        const Floats eight = four(t) + four(t + 4);
        total += kPerTest == 8 ? eight : eight + (four(t + 8) + four(t + 12));
        if (!at_most(total, limit)) n_terms = t + kPerTest;
    }
    for (; t + 4 <= n_terms; t += 4) total += four(t);
    for (; t < n_terms; ++t) total = Cost::add(total, excess_at(t));
    return {total, n_terms};
}

}  // namespace lbenhanced::LBENHANCED_ISA

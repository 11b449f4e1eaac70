// The margins of float64 itself. docs/proofs.md has the proofs in full.
#pragma once

#include "measures/catalogue.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// A path's total, a lower bound and a remaining bound are sums of terms that are not negative. On
// its way into one, a term is rounded at most once for each link, again for each penalty, and a few
// times for each channel.
inline double n_roundings(Size n_links, Size channels, bool has_penalty) {
    return (1.0 + has_penalty) * n_links + 24.0 * channels + 32;
}

// A cutoff that the total of every pair within a distance is within. Several totals share one root,
// and the remaining bound adds in another order than the path does.
inline double float64_cutoff(const Traits& traits, double distance, Size n_links, Size channels) {
    const double relative = 2 * n_roundings(n_links, channels, traits.reads(kPenalty)) * 0x1p-53;
    return min(traits.norm.power(distance) * (1 + relative) + DBL_MIN, DBL_MAX);
}

// A cutoff that the best path is within, from the computed total of any one path. That total may
// have rounded down, and the best path's up.
template <class Lanes>
Lanes cutoff_from_path(const Lanes& total, double n_roundings) {
    using Limits = std::numeric_limits<Scalar<Lanes>>;
    const double share = n_roundings * Limits::epsilon();
    if (share > 1) return spread<Lanes>(kInfinity);
    return total * spread<Lanes>(1 + 2 * share) + spread<Lanes>(Limits::min());
}

// A lower bound on a distance under one metric, from those under a metric on either side of it.
// Each path's total is linear in the penalty, so the least of them is concave, and above its
// chords.
class Chord {
public:
    // The penalty falls from `early` to `late`.
    Chord(const Metric& early, const Metric& middle, const Metric& late, Size n_links,
          Size channels) {
        const Traits traits = Traits::of(middle);
        norm_ = traits.norm;
        if (!traits.allows(kChords) || !differ_only_in(early, late, traits.rises_with)) return;
        const double high = Traits::of(early).penalty, low = Traits::of(late).penalty;
        if (high == low) return;
        // Each end may have rounded up, and the middle down.
        const double share = 1 - 2 * n_roundings(n_links, channels, true) * 0x1p-53;
        of_early_ = (traits.penalty - low) / (high - low) * share;
        of_late_ = (high - traits.penalty) / (high - low) * share;
    }

    double at_middle(double at_early, double at_late) const {
        const double total = of_early_ * norm_.power(at_early) + of_late_ * norm_.power(at_late);
        return max(at_late, norm_.root(max(total - DBL_MIN, 0.0)));
    }

private:
    Norm norm_;
    double of_early_ = 0, of_late_ = 0;
};

}  // namespace lbenhanced::LBENHANCED_ISA

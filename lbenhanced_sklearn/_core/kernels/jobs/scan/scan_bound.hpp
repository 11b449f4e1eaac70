// The scan's first bound: LB_PAA in float32, against the one query.
#pragma once

#include "bounds/paa.hpp"
#include "jobs/scan/subsequences.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class ScanBound {
public:
    ScanBound(const Scaler& scaler, Batch<float>& query, const Subsequences& subsequences)
        : scaler_(scaler), subsequences_(subsequences), n_means_(subsequences.n_means()) {
        const Size m = subsequences.length;
        subsequences.average_envelope(query, Window::of(scaler.metric.radius, m, m, m), envelope_);
        subsequences.average_envelope(query, {0, 0}, query_);
    }

    void set_cutoff(float cutoff) { limit_ = cutoff / subsequences_.rows_per_mean; }

    // A bit for each of kShortLanes subsequences, from the k-th on, that is regular and may be
    // within the cutoff.
    LBENHANCED_INLINE unsigned run(Size k) const {
        return run_half(k) |
               (k + kLanes < subsequences_.count ? run_half(k + kLanes) << kLanes : 0);
    }

    // How far the subsequences from the k-th on seem without warping. Irregular ones are infinite.
    Floats estimate(Size k) const {
        const Floats none = spread<Floats>(kInfinity), sums = sum<Squared>(k, query_.begin(), none);
        return if_less(sums, subsequences_.mask(k) + spread<Floats>(FLT_MAX), sums, none);
    }

private:
    template <class Cost>
    LBENHANCED_INLINE Floats sum(Size k, const Range<float>* ranges, const Floats& limit) const {
        Floats total = {};
        for (Size channel = 0;; ranges += n_means_) {
            const Subsequences::Values means = subsequences_.view(k).means(channel);
            const auto excess_at = [=](Size t) LBENHANCED_INLINE_LAMBDA {
                return excess<Floats>(means[t], ranges[t]);
            };
            total = lb_paa<Cost, 8>(total, n_means_, excess_at, limit).total;
            if (++channel == scaler_.channels || !at_most(total, limit)) return total;
        }
    }

    LBENHANCED_INLINE unsigned run_half(Size k) const {
        const Floats mask = subsequences_.mask(k), limit = spread<Floats>(limit_) + mask;
        const unsigned regular = at_most(Floats{}, mask);
        if (!scaler_.traits.allows(kCellBounds) || !regular) return regular;
        const Range<float>* ranges = envelope_.begin();
        return at_most(scaler_.traits.norm.is_absolute ? sum<Absolute>(k, ranges, limit)
                                                       : sum<Squared>(k, ranges, limit),
                       limit);
    }

    const Scaler& scaler_;
    const Subsequences& subsequences_;
    const Size n_means_;
    Buffer<Range<float>> envelope_, query_;
    float limit_ = 0;
};

}  // namespace lbenhanced::LBENHANCED_ISA

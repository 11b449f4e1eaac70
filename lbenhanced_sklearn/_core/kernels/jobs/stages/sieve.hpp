// The sieve: DTW in 16 bits, in twice the lanes of float32. It only rules pairs out, but it rules
// out most, and gives the few that pass a lower bound that is nearly their total.
#pragma once

#include "dtw/kernel.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Sieve {
public:
    Sieve(const Scaler& scaler, Work& work)
        : scaler_(scaler), kernel_(work), times_(scaler.traits.times_in_sieve) {}

    // Prepares for queries of one length.
    void open(Size n_rows, Size longest_candidate) {
        const Size n_terms = (n_rows + longest_candidate) * scaler_.channels;
        const Size width =
            Window::of(scaler_.metric.radius, n_rows, longest_candidate, longest_candidate).width();
        const bool can_run = scaler_.traits.allows(kSieve) && n_terms <= SieveMargin::kMaxTerms;
        margin_ = can_run && n_terms / 2 * width >= kMinCells ? SieveMargin(scaler_, n_terms)
                                                              : SieveMargin();
        for (float& cutoff : cutoffs_) cutoff = -1;
    }

    // Whether it could rule much out at this float32 cutoff.
    bool serves(float cutoff) const { return margin_.serves(times_ * cutoff); }

    void set_cutoff(int lane, float cutoff) {
        if (cutoff == cutoffs_[lane]) return;
        cutoffs_[lane] = cutoff;
        Amplifier<Shorts>& amplifier = kernel_.amplifier;
        const bool is_known = lane > 0 && cutoffs_[lane - 1] == cutoff;
        amplifier.set(lane,
                      is_known ? amplifier[lane - 1] : margin_.amplification_for(times_ * cutoff));
        each_lane(&limits_)[lane] = amplifier[lane].limit;
    }

    // Returns a bit for each lane that may be within its cutoff.
    unsigned run(Batch<Shorts>& queries, bool are_same_queries, Batch<Shorts>& candidates) {
        if (!are_same_queries) kernel_.amplifier.forget_queries();
        totals_ = kernel_.totals(queries, candidates, scaler_.metric, limits_, true);
        if (!at_most(totals_, limits_)) return 0;
        unsigned live = 0;
        for (int lane = 0; lane < candidates.count(); ++lane)
            live |= unsigned{each_lane(&totals_)[lane] <= each_lane(&limits_)[lane]} << lane;
        return live;
    }

    // A lower bound on a live lane's float32 total, and an estimate of it.
    float bound(int lane) const {
        return margin_.bound_from(each_lane(&totals_)[lane], kernel_.amplifier[lane]) / times_;
    }
    double estimate(int lane) const {
        return margin_.estimate_from(each_lane(&totals_)[lane], kernel_.amplifier[lane]) / times_;
    }

    Size n_cells() const { return kernel_.n_cells(); }

private:
    // A smaller table takes less time in float32 than it does to amplify.
    static constexpr Size kMinCells = 128;

    const Scaler& scaler_;
    DtwKernel<Shorts> kernel_;
    const float times_;  // What the kernel's totals are a multiple of the measure's by.
    SieveMargin margin_;
    float cutoffs_[kShortLanes] = {};
    Shorts limits_ = {}, totals_ = {};
};

}  // namespace lbenhanced::LBENHANCED_ISA

// LB_Petitjean in 16 bits, with the series exchanged: LB_Keogh and a second pass, for one length.
//
// Column j is charged the cost of b_j's excess over the query's envelope. Row i is charged that of
// a_i's excess over the candidate's, less the cost of the gap between that envelope and the query's
// nested one, which a column may have been charged already. docs/proofs.md shows that no cell costs
// less than its two charges. The nested envelope is the query's, so nothing is built for a pair.
#pragma once

#include "bounds/enhanced_int16.hpp"
#include "series/envelope_int16.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// What the bound reads of a query. The rows' parts are laid out like a bridge.
struct PetitjeanQuery {
    bool is_laid_out = false;
    Buffer<Short> envelope;  // The lower side, and then the upper, in whole vectors.
    Buffer<Shorts> nested_lower, nested_upper, caps;
};

class PetitjeanInt16 {
public:
    // The candidates' envelopes are those that `enhanced` stores.
    PetitjeanInt16(const EnhancedInt16& enhanced, const Scaler& scaler, Work& work)
        : enhanced_(enhanced),
          scaler_(scaler),
          work_(work),
          envelopes_(work),
          size_(enhanced.channels * enhanced.n_rows),
          stride_(divide_up(size_, kShortLanes) * kShortLanes),
          times_paid_(scaler.traits.allows(kPaidTwice) ? 2 : 1) {}

    Size work_of_pair() const {
        return work_of::kSecondPassCall + work_of::kSecondPass * stride_ / kShortLanes;
    }

    void lay_out(const ScaledQuery& scaled, PetitjeanQuery& query) {
        if (query.is_laid_out) return;
        query.is_laid_out = true;
        const Size channels = enhanced_.channels, n = enhanced_.n_rows;
        const Short* const a = scaled.shorts.begin();
        Short *const lower = query.envelope.resize(2 * stride_), *const upper = lower + stride_;
        Short *const inner_lower = sides_.resize(2 * size_), *const inner_upper =
                                                                 inner_lower + size_;
        envelopes_.widen({a, a}, channels, n, scaler_.metric.radius, {lower, upper});
        envelopes_.widen({upper, lower}, channels, n, scaler_.metric.radius,
                         {inner_upper, inner_lower});
        const auto leave_free = [=](Size j) { lower[j] = -(upper[j] = kShortMax); };
        for (Size j = size_; j < stride_; ++j) leave_free(j);
        // The first and last columns are charged their corner cells, and those rows nothing.
        for (Size at = 0; at < size_; at += n) {
            const Size ends[] = {at, at + n - 1};
            for (const Size end : ends) {
                lower[end] = upper[end] = inner_lower[end] = inner_upper[end] = a[end];
                if (times_paid_ > 1) leave_free(end);
            }
        }
        enhanced_.lay_out_bridge(inner_lower, query.nested_lower);
        enhanced_.lay_out_bridge(inner_upper, query.nested_upper);
        if (!scaler_.traits.norm.is_absolute) return;

        // A deletion must cover what a match would pay: with kPaidTwice, two rows' charges.
        Short* const caps = sides_.begin();
        const Short* const deletions = scaled.deletions.begin();
        for (Size i = 0; times_paid_ > 1 && i + 1 < size_; ++i)
            caps[i] = min(deletions[i], deletions[i + 1]) / 2;
        caps[size_ - 1] = 0;
        enhanced_.lay_out_bridge(times_paid_ > 1 ? caps : deletions, query.caps);
    }

    // Where a candidate's values and its envelope are stored.
    struct Stored {
        const Short* values;
        const Shorts* sides;
    };

    // Sets the sums of some candidates. Both lists are padded to a multiple of kBridges.
    void sum(const EnhancedQuery& rows, const PetitjeanQuery& query, const Stored* candidates,
             Size count, float* sums) const {
        work_.add(work_of_pair() * count);
        enhanced_.under_cost([&](auto cost) {
            for (Size at = 0; at < count; at += kBridges)
                this->sum_together<decltype(cost)>(rows, query, candidates + at, sums + at);
        });
    }

private:
    template <class Cost>
    LBENHANCED_INLINE void sum_together(const EnhancedQuery& rows, const PetitjeanQuery& query,
                                        const Stored* candidates, float* sums) const {
        Floats parts[kBridges] = {};
        const Short *const lower = query.envelope.begin(), *const upper = lower + stride_;
        const Shorts cap = Shorts::all(enhanced_.least_deletion / times_paid_);
        for (Size j = 0, stop = stride_; j < stop; j += kShortLanes) {
            const Range<Shorts> range = {load_lanes<Shorts>(lower + j),
                                         load_lanes<Shorts>(upper + j)};
            LBENHANCED_UNROLL
            for (int k = 0; k < kBridges; ++k) {
                const Shorts values = load_lanes<Shorts>(candidates[k].values + j);
                parts[k] += Cost::capped(short_excess(values, range), &cap);
            }
        }
        const Shorts *const a = rows.bridge.begin(), *const caps = query.caps.begin();
        for (Size t = 0, stop = enhanced_.n_steps; t < stop; ++t) {
            const Range<Shorts> nested = {query.nested_lower[t], query.nested_upper[t]};
            LBENHANCED_UNROLL
            for (int k = 0; k < kBridges; ++k) {
                const Range<Shorts> range = {candidates[k].sides[2 * t],
                                             candidates[k].sides[2 * t + 1]};
                parts[k] += Cost::capped_less(short_excess(a[t], range), short_gap(nested, range),
                                              caps + t);
            }
        }
        for (int k = 0; k < kBridges; ++k) sums[k] = 0;
        add_lanes(parts, sums);
        for (int k = 0; k < kBridges; ++k) sums[k] *= times_paid_;
    }

    const EnhancedInt16& enhanced_;
    const Scaler& scaler_;
    Work& work_;
    EnvelopeInt16 envelopes_;
    const Size size_, stride_;
    const Short times_paid_;
    Buffer<Short> sides_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

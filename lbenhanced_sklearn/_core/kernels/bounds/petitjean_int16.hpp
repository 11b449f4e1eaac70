// LB_Petitjean in 16 bits, with the series exchanged: LB_Keogh and a second pass, for one length.
//
// Column j is charged the cost of b_j's excess over the query's envelope. Row i is charged that of
// a_i's excess over the candidate's, less the cost of the gap between that envelope and the query's
// nested one, which a column may have been charged already. docs/proofs.md shows that no cell costs
// less than its two charges. The nested envelope is the query's, so nothing is built for a pair.
//
// The sum starts from nothing, or *continues* that of LB_Enhanced, which has the rows' excesses.
#pragma once

#include "bounds/enhanced_int16.hpp"
#include "series/envelope_int16.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// What the bound reads of a query. The rows' parts are laid out like a bridge.
struct PetitjeanQuery {
    bool is_laid_out = false, continues = false;
    Buffer<Short> envelope;  // The lower side, and then the upper, in whole vectors.
    Buffer<Shorts> nested_lower, nested_upper, caps;
};

class PetitjeanInt16 {
public:
    // The candidates' envelopes are those that `enhanced` stores.
    PetitjeanInt16(const EnhancedInt16& enhanced, const Scaler& scaler, Work& work)
        : n_steps(divide_up(enhanced.channels * enhanced.n_rows, kShortLanes)),
          enhanced_(enhanced),
          scaler_(scaler),
          work_(work),
          envelopes_(work),
          times_paid_(scaler.traits.allows(kPaidTwice) ? 2 : 1) {}

    // A sum under a measure with deletions cannot be continued.
    void lay_out(const ScaledQuery& scaled, bool continues, PetitjeanQuery& query) {
        if (query.is_laid_out && query.continues == continues) return;
        query.is_laid_out = true;
        query.continues = continues;
        const Size channels = enhanced_.channels, n = enhanced_.n_rows, size = channels * n;
        const Size stride = n_steps * kShortLanes, radius = scaler_.metric.radius;
        const Short* const a = scaled.shorts.begin();
        Short *const lower = query.envelope.resize(2 * stride), *const upper = lower + stride;
        Short *const inner_lower = sides_.resize(2 * size), *const inner_upper = inner_lower + size;
        envelopes_.widen({a, a}, channels, n, radius, {lower, upper});
        envelopes_.widen({upper, lower}, channels, n, radius, {inner_upper, inner_lower});

        const auto leave_free = [=](Size j) { lower[j] = -(upper[j] = kShortMax); };
        for (Size j = size; j < stride; ++j) leave_free(j);
        // The bands have charged their columns. Without them, the first and last columns are
        // charged their corner cells, and those rows nothing.
        for (Size at = 0; at < size; at += n) {
            for (Size t = 0; t < (continues ? enhanced_.n_bands : 1); ++t) {
                const Size ends[] = {at + t, at + n - 1 - t};
                for (const Size end : ends) {
                    lower[end] = upper[end] = inner_lower[end] = inner_upper[end] = a[end];
                    if (continues || times_paid_ > 1) leave_free(end);
                }
            }
        }
        enhanced_.lay_out_bridge(inner_lower, query.nested_lower);
        enhanced_.lay_out_bridge(inner_upper, query.nested_upper);
        if (scaler_.traits.norm.is_absolute) lay_out_caps(scaled.deletions, query.caps);
    }

    // Where a candidate's values and its envelope are stored.
    struct Stored {
        const Short* values;
        const Shorts* sides;
    };

    // Adds some steps to the sums of some candidates. Each is then a lower bound, since the rows
    // run ahead of the columns by the radius. Both lists are padded to a multiple of kBridges, and
    // `candidates` has kBridges more.
    void add_steps(const EnhancedQuery& bridge, const PetitjeanQuery& query, Run<Stored> candidates,
                   Interval steps, float* sums) const {
        const Size count = candidates.stop - candidates.first;
        const Size ahead = divide_up(min(scaler_.metric.radius, enhanced_.n_rows), kShortLanes);
        const Interval rows = {steps.first > 0 ? steps.first + ahead : 0,
                               min(steps.stop + ahead, enhanced_.n_steps)};
        enhanced_.under_cost([&](auto cost) {
            using Cost = decltype(cost);
            for (Size at = 0; at < count; at += kBridges) {
                const Stored* some = candidates.first + at;
                Floats parts[kBridges] = {};
                add_columns<Cost>(query, some, steps, parts);
                query.continues ? add_rows<Cost, true>(bridge, query, some, rows, parts)
                                : add_rows<Cost, false>(bridge, query, some, rows, parts);
                LBENHANCED_UNROLL
                for (int k = 0; k < kBridges; ++k)
                    parts[k] = parts[k] * spread<Floats>(times_paid_);
                add_lanes(parts, sums + at);
            }
        });
        work_.add(count * (work_of::kListed + work_of::kSecondPass * (steps.stop - steps.first)));
    }

    const Size n_steps;  // Of the columns, over all channels.

private:
    // A deletion must cover what a match would pay: with kPaidTwice, two rows' charges.
    void lay_out_caps(const Buffer<Short>& deletions, Buffer<Shorts>& out) {
        if (times_paid_ == 1) return enhanced_.lay_out_bridge(deletions.begin(), out);
        const Short* const each = deletions.begin();
        Short* const caps = sides_.begin();
        const Size last = deletions.size() - 1;
        for (Size i = 0; i < last; ++i) caps[i] = min(each[i], each[i + 1]) / 2;
        caps[last] = 0;
        enhanced_.lay_out_bridge(caps, out);
    }

    // The candidates are scattered, so each loop fetches what the next will read.
    template <class Cost>
    LBENHANCED_INLINE void add_columns(const PetitjeanQuery& query, const Stored* candidates,
                                       Interval steps, Floats* parts) const {
        const Short *const lower = query.envelope.begin(), *const upper =
                                                               lower + n_steps * kShortLanes;
        const Shorts cap = Shorts::all(enhanced_.least_deletion / times_paid_);
        for (Size t = steps.first; t < steps.stop; ++t) {
            const Size j = t * kShortLanes;
            const Range<Shorts> range = {load_lanes<Shorts>(lower + j),
                                         load_lanes<Shorts>(upper + j)};
            LBENHANCED_UNROLL
            for (int k = 0; k < kBridges; ++k) {
                prefetch(candidates[k].sides, 2 * t);
                const Shorts values = load_lanes<Shorts>(candidates[k].values + j);
                parts[k] += Cost::capped(short_excess(values, range), cap);
            }
        }
    }

    template <class Cost, bool kContinues>
    LBENHANCED_INLINE void add_rows(const EnhancedQuery& bridge, const PetitjeanQuery& query,
                                    const Stored* candidates, Interval steps, Floats* parts) const {
        const Shorts *const a = bridge.bridge.begin(), *const caps = query.caps.begin();
        for (Size t = steps.first; t < steps.stop; ++t) {
            const Range<Shorts> nested = {query.nested_lower[t], query.nested_upper[t]};
            LBENHANCED_UNROLL
            for (int k = 0; k < kBridges; ++k) {
                prefetch(candidates[k + kBridges].values, t * kShortLanes);
                const Range<Shorts> range = {candidates[k].sides[2 * t],
                                             candidates[k].sides[2 * t + 1]};
                const Shorts gap = short_gap(nested, range);
                if constexpr (kContinues) {
                    parts[k] = parts[k] - Cost::of(gap);
                } else {
                    parts[k] += Cost::capped_less(short_excess(a[t], range), gap, caps, t);
                }
            }
        }
    }

    const EnhancedInt16& enhanced_;
    const Scaler& scaler_;
    Work& work_;
    EnvelopeInt16 envelopes_;
    const Short times_paid_;
    Buffer<Short> sides_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

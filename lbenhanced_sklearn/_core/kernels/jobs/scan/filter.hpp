// Rules out subsequences, by the search's own stages: LB_Enhanced, and then the sieve, or float32
// where the sieve does not serve.
//
// Each lane holds one of several consecutive starts. Those have like totals, so they die together.
// The subsequences go down the rows of the bound, so that only the queries need envelopes.
#pragma once

#include "bounds/bounder.hpp"
#include "jobs/scan/subsequences.hpp"
#include "jobs/stages/bypass.hpp"
#include "jobs/stages/sieve.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// One for each of kShortLanes. A lane whose cutoff is minus infinity is left out.
struct Cutoffs {
    Floats halves[2];
};

constexpr int kMaxQueries = 128;

// `Lanes` is float where all lanes meet one query, and Floats where each has its own.
template <class Lanes>
class Filter {
public:
    Filter(const Scaler& scaler, SeriesSet queries, const Subsequences& subsequences, Size n_bands,
           Work& work)
        : n_queries(kQueries == 1 ? 1 : static_cast<int>(queries.count)),
          scaler_(scaler),
          subsequences_(subsequences),
          work_(work),
          m_(subsequences.length),
          bounder_(scaler.metric, n_bands, work),
          float32_(work),
          sieve_(scaler, work) {
        const auto configure = [&](auto&... batches) {
            (batches.configure(scaler.channels, min(n_bands + 1, m_), work), ...);
        };
        configure(floats_, shorts_);
        for (Batch<Shorts>& batch : short_queries_) configure(batch);
        for (Half& half : halves_) configure(half.for_bounds, half.for_dtw);
        // The greatest magnitude has the widest margin, which serves all.
        const ScaledQuery* greatest = scaled_;
        for (int lane = 0; lane < n_queries; ++lane) {
            ScaledQuery& query = scaled_[lane];
            query.assign(scaler, series_at(queries, lane).values, m_, m_);
            halves_[lane / kLanes].for_bounds.add(query.floats.begin(), m_);
            halves_[lane / kLanes].for_dtw.add(query.floats.begin(), m_);
            short_queries_[lane / kShortLanes].add(query.shorts.begin(), m_);
            if (query.magnitude > greatest->magnitude) greatest = &query;
        }
        margin_ = greatest->margin;
        margin_.allow_for_error(subsequences.normalise ? normalised_scan_error(m_)
                                                       : raw_scan_error(scaler, *greatest));
        sieve_.open(m_, m_);
        float32_.inputs.set_weighting(margin_.weighting());
    }

    float cutoff_for(double distance) const { return margin_.cutoff_for(distance); }

    const Short* shorts_of(int query) const { return scaled_[query].shorts.begin(); }
    // The queries from this one on.
    Batch<Lanes>& queries(int first) { return halves_[first / kLanes].for_bounds; }
    Batch<Shorts>& short_queries(int first) { return short_queries_[first / kShortLanes]; }

    // `live` has a bit for each of kShortLanes subsequences from the k-th on, which is 0 for an
    // irregular one. They meet the queries from `first` on. Returns those that may be within their
    // cutoffs.
    LBENHANCED_NO_INLINE unsigned run(int first, Size k, unsigned live, const Cutoffs& cutoffs) {
        const float greatest = greatest_of(cutoffs);
        if (greatest == FLT_MAX || bypass_.skips_next()) return live;
        const bool is_sieved = sieve_.serves(greatest * kSieveLeeway) && sieve_.serves(greatest);
        unsigned left = 0;
        for (int half = 0; half < 2; ++half) {
            if (const unsigned some = live >> half * kLanes & ((1u << kLanes) - 1)) {
                left |=
                    run_in_float32(k + half * kLanes, halves_[(first / kLanes + half) % kHalves],
                                   some, cutoffs.halves[half], !is_sieved)
                    << half * kLanes;
            }
        }
        if (left && is_sieved) left = run_sieve(first, k, left, greatest, cutoffs);
        if (left == (std::uint64_t{1} << kShortLanes) - 1) bypass_.count_in_vain();
        return left;
    }

    const int n_queries;

private:
    static constexpr int kQueries = kWidth<Lanes> == 1 ? 1 : kMaxQueries;
    static constexpr int kHalves = divide_up(kQueries, kLanes);
    // The sieve has one cutoff, which is dear to change. So it may be too high by this factor.
    static constexpr float kSieveLeeway = kQueries == 1 ? 1 : 1.06f;

    // The queries of kLanes lanes.
    struct Half {
        Batch<Lanes> for_bounds;
        Batch<Floats> for_dtw;
    };

    static float greatest_of(const Cutoffs& cutoffs) {
        if constexpr (kQueries == 1) return each_lane(cutoffs.halves)[0];
        const Floats both = max(cutoffs.halves[0], cutoffs.halves[1]);
        std::int32_t greatest = 0;  // As bits, which compilers reduce in vectors.
        for (int lane = 0; lane < kLanes; ++lane)
            greatest = max(greatest, read_as<std::int32_t>(each_lane(&both) + lane));
        return read_as<float>(&greatest);
    }

    // LB_Enhanced, and then DTW if that is wanted.
    unsigned run_in_float32(Size k, Half& queries, unsigned live, const Floats& given,
                            bool with_dtw) {
        const Floats cutoffs = given + subsequences_.mask(k);
        live &= under(scaler_.metric, [&](auto measure) {
            return this->template run_enhanced<BoundedAs<decltype(measure)>>(k, queries.for_bounds,
                                                                             cutoffs);
        });
        if (!live || !with_dtw) return live;
        return live &
               at_most(float32_.totals(queries.for_dtw, load(k), scaler_.metric, cutoffs, true),
                       cutoffs);
    }

    // Only deletions need the values in memory.
    template <class M>
    LBENHANCED_NO_INLINE unsigned run_enhanced([[maybe_unused]] Size k,
                                               [[maybe_unused]] Batch<Lanes>& queries,
                                               [[maybe_unused]] const Floats& cutoffs) {
        const auto bound = [](const auto& pair, const Floats& left)
                               LBENHANCED_INLINE_LAMBDA { return lb_enhanced<M>(pair, left); };
        if constexpr (std::is_void_v<M>) {
            return ~0u;
        } else if constexpr (kAllows<M, kDeletionBounds>) {
            return at_most(bounder_.over_channels(load(k), queries, cutoffs, bound), cutoffs);
        } else if constexpr (kQueries > 1) {
            return ~0u;  // The join has run it in 16 bits.
        } else {
            const Subsequences::View view = subsequences_.view(k);
            return at_most(bounder_.over_channels(view, queries, cutoffs, bound), cutoffs);
        }
    }

    Batch<Floats>& load(Size k) {
        Floats* out = floats_.assign_lanes(m_);
        for (Size channel = 0; channel < scaler_.channels; ++channel) {
            const Subsequences::Values values = subsequences_.view(k).values(channel);
            for (Size t = 0, m = m_; t < m; ++t) *out++ = values[t];
        }
        work_.add(work_of::kKeogh * scaler_.channels * m_);
        return floats_;
    }

    unsigned run_sieve(int first, Size k, unsigned live, float greatest, const Cutoffs& cutoffs) {
        subsequences_.to_shorts(k, shorts_);
        if (sieve_cutoff_ < greatest || sieve_cutoff_ > greatest * kSieveLeeway) {
            sieve_cutoff_ = greatest * ((1 + kSieveLeeway) / 2);
            for (int lane = 0; lane < kShortLanes; ++lane) sieve_.set_cutoff(lane, sieve_cutoff_);
        }
        live &= sieve_.run(short_queries(first), first == last_sieved_, shorts_);
        last_sieved_ = first;
        for (unsigned left = kQueries > 1 ? live : 0; left; left &= left - 1) {
            const int lane = first_lane(left);
            if (sieve_.bound(lane) > each_lane(cutoffs.halves)[lane]) live ^= 1u << lane;
        }
        return live;
    }

    const Scaler& scaler_;
    const Subsequences& subsequences_;
    Work& work_;
    const Size m_;
    Margin margin_;
    Bounder<Floats> bounder_;
    DtwKernel<Floats> float32_;
    Sieve sieve_;
    float sieve_cutoff_ = -1;
    int last_sieved_ = 0;
    Bypass bypass_;
    ScaledQuery scaled_[kQueries];
    Half halves_[kHalves];
    Batch<Floats> floats_;
    Batch<Shorts> short_queries_[divide_up(kQueries, kShortLanes)], shorts_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

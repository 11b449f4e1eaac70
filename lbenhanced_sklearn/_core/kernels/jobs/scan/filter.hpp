// Rules out subsequences, by the search's own stages: LB_PAA, LB_Enhanced, and then the sieve, or
// float32 where the sieve does not serve.
//
// Each lane holds one of several consecutive starts. Those have like totals, so they die together.
// The subsequences go down the rows of the bounds, so that the query's one envelope serves them
// all.
#pragma once

#include "bounds/bounder.hpp"
#include "bounds/paa.hpp"
#include "jobs/scan/subsequences.hpp"
#include "jobs/stages/bypass.hpp"
#include "jobs/stages/sieve.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Filter {
public:
    Filter(const Scaler& scaler, const ScaledQuery& query, const Subsequences& subsequences,
           Size n_bands, Work& work)
        : scaler_(scaler),
          margin_(query.margin),
          subsequences_(subsequences),
          work_(work),
          m_(subsequences.length),
          n_means_(m_ / subsequences.rows_per_mean),
          bounder_(scaler.metric, n_bands, work),
          float32_(work),
          sieve_(scaler, work) {
        const auto configure = [&](auto&... batches) {
            (batches.configure(scaler.channels, min(n_bands + 1, m_), work), ...);
        };
        configure(query_, float_query_, floats_, short_query_, shorts_);
        query_.assign(query.floats.begin(), m_);
        float_query_.assign(query.floats.begin(), m_);
        short_query_.assign(query.shorts.begin(), m_);
        average_envelope(Window::of(scaler.metric.radius, m_, m_, m_), paa_envelope_);
        average_envelope({0, 0}, paa_query_);
        sieve_.open(m_, m_);
        float32_.inputs.set_weighting(margin_.weighting());
    }

    // A bit for each of kShortLanes subsequences, from the k-th on, that is regular and may be
    // within the distance.
    LBENHANCED_INLINE unsigned run(Size k, double max_distance) {
        if (max_distance != max_distance_) {
            max_distance_ = max_distance;
            cutoff_ = margin_.cutoff_for(max_distance);
            paa_cutoff_ = cutoff_ / subsequences_.rows_per_mean;
        }
        const unsigned live =
            run_paa(k) | (k + kLanes < subsequences_.count ? run_paa(k + kLanes) << kLanes : 0);
        return live && cutoff_ < FLT_MAX ? run_in_full(k, live) : live;
    }

    // How far the subsequences from the k-th on seem without warping. Irregular ones are infinite.
    Floats estimate(Size k) const {
        const Floats none = spread<Floats>(kInfinity),
                     sums = sum_paa<Squared>(k, paa_query_.begin(), none);
        return if_less(sums, subsequences_.mask(k) + spread<Floats>(FLT_MAX), sums, none);
    }

private:
    void average_envelope(Window window, Buffer<Range<float>>& means) {
        const Size rows = subsequences_.rows_per_mean;
        for (Size channel = 0; channel < scaler_.channels; ++channel) {
            const Envelope<float> envelope = query_.envelope(channel, window, m_);
            for (Size first = 0; first + rows <= m_; first += rows) {
                double lower = 0, upper = 0;
                for (Size t = first; t < first + rows; ++t) {
                    lower += envelope[t].lower;
                    upper += envelope[t].upper;
                }
                means.push({static_cast<float>(lower / rows), static_cast<float>(upper / rows)});
            }
        }
    }

    template <class Cost>
    LBENHANCED_INLINE Floats sum_paa(Size k, const Range<float>* ranges,
                                     const Floats& limit) const {
        Floats sum = {};
        for (Size channel = 0;; ranges += n_means_) {
            const Subsequences::Values means = subsequences_.view(k).means(channel);
            const auto excess_at = [=](Size t) LBENHANCED_INLINE_LAMBDA {
                return excess<Floats>(means[t], ranges[t]);
            };
            sum = lb_paa<Cost, 8>(sum, n_means_, excess_at, limit).total;
            if (++channel == scaler_.channels || !at_most(sum, limit)) return sum;
        }
    }

    LBENHANCED_INLINE unsigned run_paa(Size k) const {
        const Floats mask = subsequences_.mask(k), limit = spread<Floats>(paa_cutoff_) + mask;
        const unsigned regular = at_most(Floats{}, mask);
        if (cutoff_ == FLT_MAX || !scaler_.traits.allows(kCellBounds) || !regular) return regular;
        const Range<float>* ranges = paa_envelope_.begin();
        return at_most(scaler_.traits.norm.is_absolute ? sum_paa<Absolute>(k, ranges, limit)
                                                       : sum_paa<Squared>(k, ranges, limit),
                       limit);
    }

    LBENHANCED_NO_INLINE unsigned run_in_full(Size k, unsigned live) {
        if (bypass_.skips_next()) return live;
        const bool is_sieved = sieve_.serves(cutoff_);
        unsigned left = 0;
        for (int first = 0; first < kShortLanes; first += kLanes) {
            if (const unsigned half = live >> first & ((1u << kLanes) - 1))
                left |= run_in_float32(k + first, half, !is_sieved) << first;
        }
        if (left && is_sieved) left &= run_sieve(k);
        if (left == (std::uint64_t{1} << kShortLanes) - 1) bypass_.count_in_vain();
        return left;
    }

    // LB_Enhanced, and then DTW if that is wanted.
    unsigned run_in_float32(Size k, unsigned live, bool with_dtw) {
        const Floats cutoff = spread<Floats>(cutoff_) + subsequences_.mask(k);
        live &= under(scaler_.metric, [&](auto measure) {
            return this->run_enhanced<BoundedAs<decltype(measure)>>(k, cutoff);
        });
        if (!live || !with_dtw) return live;
        return live & at_most(float32_.totals(float_query_, load(k), scaler_.metric, cutoff, true),
                              cutoff);
    }

    // Only deletions need the values in memory.
    template <class M>
    LBENHANCED_NO_INLINE unsigned run_enhanced([[maybe_unused]] Size k,
                                               [[maybe_unused]] const Floats& cutoff) {
        const auto bound = [](const auto& pair, const Floats& left)
                               LBENHANCED_INLINE_LAMBDA { return lb_enhanced<M>(pair, left); };
        if constexpr (std::is_void_v<M>) {
            return ~0u;
        } else if constexpr (kAllows<M, kDeletionBounds>) {
            return at_most(bounder_.over_channels(load(k), query_, cutoff, bound), cutoff);
        } else {
            const Subsequences::View view = subsequences_.view(k);
            return at_most(bounder_.over_channels(view, query_, cutoff, bound), cutoff);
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

    unsigned run_sieve(Size k) {
        Shorts* out = shorts_.assign_lanes(m_);
        for (Size channel = 0; channel < scaler_.channels; ++channel) {
            const Subsequences::Values low = subsequences_.view(k).values(channel),
                                       high = subsequences_.view(k + kLanes).values(channel);
            for (Size t = 0, m = m_; t < m; ++t) *out++ = scaler_.to_shorts(low[t], high[t]);
        }
        work_.add(work_of::kTranspose * scaler_.channels * m_);
        for (int lane = 0; lane < kShortLanes; ++lane) sieve_.set_cutoff(lane, cutoff_);
        return sieve_.run(short_query_, true, shorts_);
    }

    const Scaler& scaler_;
    const Margin& margin_;
    const Subsequences& subsequences_;
    Work& work_;
    const Size m_, n_means_;
    Bounder<Floats> bounder_;
    DtwKernel<Floats> float32_;
    Sieve sieve_;
    Bypass bypass_;
    OneSeries<Floats> query_;
    Batch<Floats> float_query_, floats_;
    Batch<Shorts> short_query_, shorts_;
    Buffer<Range<float>> paa_envelope_, paa_query_;
    double max_distance_ = -1;
    float cutoff_ = 0, paa_cutoff_ = 0;
};

}  // namespace lbenhanced::LBENHANCED_ISA

// Rules out stretches, with a lane for each of several consecutive starts: by a coarse form of
// LB_Keogh, by LB_Enhanced, and then by DTW in 16 bits or in float32. Neighbouring starts have like
// costs, so their lanes die together.
#pragma once

#include "../search/inquiry.hpp"
#include "../search/short_dtw.hpp"
#include "stretches.hpp"

namespace lbenhanced {
namespace {

class Filter {
public:
    // The index holds the query alone.
    Filter(const Index& index, const Stretches& stretches, Work& work)
        : index_(index),
          stretches_(stretches),
          work_(work),
          m_(index.longest),
          channels_(index.train.channels),
          n_means_(m_ / stretches.rows_per_mean),
          bounder_(index.scaled, work),
          screen_(work),
          sieve_(index, work) {
        const auto prepare = [&](auto& batch) {
            batch.configure(channels_, min(index.settings.n_bands + 1, m_), work);
        };
        prepare(query_), prepare(float_query_), prepare(floats_), prepare(short_query_),
            prepare(shorts_);
        query_.assign(index.floats_at(0), m_);
        float_query_.assign(index.floats_at(0), m_);
        short_query_.assign(index.shorts_at(0), m_);
        coarsen(Band::of(index.settings.metric.window, m_, m_, m_), coarse_envelope_);
        coarsen({0, 0}, coarse_query_);
        sieve_.open(m_);

        const Weighting weighting = choose_weighting(index.settings.metric, m_, m_);
        const Norm norm = index.traits.norm;
        screen_.set_weighting(weighting);
        margin_ = {index.magnitude,     2 * m_,       channels_,
                   index.scaling.scale, index.traits, weighting};
        // A skip compares two of a stretch's values, and so has the error of both.
        slack_ = 2 * stretches.error() * norm.root(2.0 * m_ * channels_) *
                 norm.root(weighting.unit * weighting.most);
    }

    // A bit for each of kShortLanes stretches, from the k-th on, that may be within the limit. Only
    // ordinary ones count.
    LBENHANCED_INLINE unsigned run(Size k, double limit) {
        if (limit != limit_) {
            limit_ = limit;
            cutoff_ = margin_.cutoff_for(limit + slack_);
            coarse_cutoff_ = cutoff_ / stretches_.rows_per_mean;
        }
        const unsigned live =
            bound_coarsely(k) |
            (k + kLanes < stretches_.count ? bound_coarsely(k + kLanes) << kLanes : 0);
        return live && cutoff_ < FLT_MAX ? run_in_full(k, live) : live;
    }

    // How far the stretches from the k-th on look without warping. It is infinite if not ordinary.
    Floats guess(Size k) const {
        return sum_coarse<Squared>(k, coarse_query_.begin(), spread<Floats>(kInfinity)) -
               stretches_.bars(k);
    }

private:
    static constexpr Size kRowsAtOnce = 32;

    void coarsen(Band band, Buffer<Range<float>>& ranges) {
        const Size rows = stretches_.rows_per_mean;
        for (Size channel = 0; channel < channels_; ++channel) {
            const Envelope<float> envelope = query_.envelope(channel, band, m_);
            for (Size first = 0; first + rows <= m_; first += rows) {
                double lower = 0, upper = 0;
                for (Size t = first; t < first + rows; ++t) {
                    lower += envelope[t].lower;
                    upper += envelope[t].upper;
                }
                ranges.push({static_cast<float>(lower / rows), static_cast<float>(upper / rows)});
            }
        }
    }

    // Times the rows in a mean, this is at most LB_Keogh, by Jensen's inequality.
    template <class Cost>
    LBENHANCED_INLINE Floats sum_coarse(Size k, const Range<float>* ranges,
                                        const Floats& limit) const {
        const Size rows = stretches_.rows_per_mean, n_means = n_means_;
        Floats sum = {};
        for (Size channel = 0; channel < channels_; ++channel, ranges += n_means) {
            const Stretches::View view = stretches_.view(channel, k);
            const auto add = [&](Floats paid, Size at) LBENHANCED_INLINE_LAMBDA {
                return Cost::add(paid, excess<Floats>(view.mean(at * rows), ranges[at]));
            };
            Size at = 0;
            for (; at + 8 <= n_means; at += 8) {
                Floats odd = {};
                LBENHANCED_UNROLL
                for (int step = 0; step < 8; step += 2) {
                    sum = add(sum, at + step);
                    odd = add(odd, at + step + 1);
                }
                if (!at_most(sum += odd, limit)) return sum;
            }
            for (; at < n_means; ++at) sum = add(sum, at);
        }
        return sum;
    }

    LBENHANCED_INLINE unsigned bound_coarsely(Size k) const {
        const Floats bars = stretches_.bars(k), limit = spread<Floats>(coarse_cutoff_) + bars;
        const unsigned ordinary = at_most(Floats{}, bars);
        // A skip caps a row's cost, which is then not convex.
        if (cutoff_ == FLT_MAX || index_.traits.skips || !ordinary) return ordinary;
        const Range<float>* ranges = coarse_envelope_.begin();
        return at_most(index_.traits.norm.is_absolute ? sum_coarse<Absolute>(k, ranges, limit)
                                                      : sum_coarse<Squared>(k, ranges, limit),
                       limit);
    }

    LBENHANCED_NO_INLINE unsigned run_in_full(Size k, unsigned live) {
        if (bypass_.takes_next()) return live;
        const bool is_sieved = sieve_.takes(cutoff_);
        unsigned left = 0;
        for (int first = 0; first < kShortLanes; first += kLanes) {
            if (const unsigned own = live >> first & ((1u << kLanes) - 1))
                left |= run_in_floats(k + first, own, !is_sieved) << first;
        }
        if (left && is_sieved) left &= run_in_shorts(k);
        if (left == (std::uint64_t{1} << kShortLanes) - 1) bypass_.note_in_vain();
        return left;
    }

    unsigned run_in_floats(Size k, unsigned live, bool screens) {
        Floats* out = floats_.assign_lanes(m_);
        for (Size channel = 0; channel < channels_; ++channel) {
            const Stretches::View view = stretches_.view(channel, k);
            for (Size t = 0, m = m_; t < m; ++t) *out++ = view.value(t);
        }
        work_.spend(price::kKeogh * channels_ * m_);
        const Floats cutoff = spread<Floats>(cutoff_) + stretches_.bars(k);
        live &= under(index_.scaled.metric, [&](auto measure) {
            return this->enhanced<FloorOf<decltype(measure)>>(cutoff);
        });
        if (!live || !screens) return live;
        return live &
               at_most(screen_.costs(float_query_, floats_, index_.scaled.metric, cutoff, true),
                       cutoff);
    }

    // The stretches go down the rows, so that the query's envelope serves them all.
    template <class M>
    LBENHANCED_NO_INLINE unsigned enhanced(const Floats& cutoff) {
        const auto mirrored = [](const Pair<Floats>& pair, const Floats& left) {
            return lb_enhanced<M>(pair.transposed(), left);
        };
        return at_most(bounder_.over_channels(query_, floats_, cutoff, mirrored), cutoff);
    }

    unsigned run_in_shorts(Size k) {
        Shorts* out = shorts_.assign_lanes(m_);
        for (Size channel = 0; channel < channels_; ++channel) {
            const Stretches::View low = stretches_.view(channel, k),
                                  high = stretches_.view(channel, k + kLanes);
            for (Size first = 0; first < m_; first += kRowsAtOnce) {
                const Size count = min(kRowsAtOnce, m_ - first);
                Floats rows[2 * kRowsAtOnce];
                for (Size t = 0; t < count; ++t) {
                    rows[2 * t] = low.value(first + t);
                    rows[2 * t + 1] = high.value(first + t);
                }
                round_to_shorts(each_lane(rows), count * kShortLanes, index_.short_gain,
                                each_lane(out));
                out += count;
            }
        }
        work_.spend(price::kTranspose * channels_ * m_);
        for (int lane = 0; lane < kShortLanes; ++lane) sieve_.set_cutoff(lane, cutoff_);
        return sieve_.run(short_query_, true, shorts_);
    }

    const Index& index_;
    const Stretches& stretches_;
    Work& work_;
    const Size m_, channels_, n_means_;
    Bounder<Floats> bounder_;
    Dtw<Floats> screen_;
    ShortDtw sieve_;
    Bypass bypass_;
    Query<Floats> query_;
    Batch<Floats> float_query_, floats_;
    Batch<Shorts> short_query_, shorts_;
    Buffer<Range<float>> coarse_envelope_, coarse_query_;
    Margin margin_;
    double slack_ = 0, limit_ = -1;
    float cutoff_ = 0, coarse_cutoff_ = 0;
};

}  // namespace
}  // namespace lbenhanced

// Finds the stretches of a recording that match a query, which is an index of one series.
//
// Bounds run with a lane for each of several consecutive starts: a coarse form of LB_Keogh, and
// then LB_Enhanced in both directions. A stretch that they leave is normalised in float64, and goes
// through the ordinary search, as a query whose radius is the distance to beat.
#pragma once

#include "../search/search.hpp"
#include "normalise.hpp"
#include "stretches.hpp"

namespace lbenhanced {
namespace {

class Scan {
public:
    Scan(const Index& index, Recording recording, Matches& matches, Work& work)
        : index_(index),
          recording_(recording),
          matches_(matches),
          work_(work),
          m_(index.longest),
          channels_(index.train.channels),
          band_(Band::of(index.settings.metric.window, m_, m_, m_)),
          stretches_(index, recording, work),
          bounder_(index.scaled, work),
          search_(index, counts_, work) {
        const Size n_ends = min(index.settings.n_bands + 1, m_);
        query_.configure(channels_, n_ends, work);
        query_.assign(index.floats_at(0), m_);
        batch_.configure(channels_, n_ends, work);
        // Bounds take every weight as the least.
        const double unit = choose_weighting(index.settings.metric, m_, m_).unit;
        const Norm norm = index.traits.norm;
        margin_ = {index.magnitude,     2 * m_,       channels_,
                   index.scaling.scale, index.traits, {unit, 1}};
        slack_ = 2 * stretches_.error() * norm.root(2.0 * m_ * channels_) * norm.root(unit);
        coarsen(band_, coarse_envelope_);
        coarsen({0, 0}, coarse_query_);
    }

    void run() {
        const Size n_starts = recording_.length - m_ + 1;
        if (limit_of(matches_) == kInfinity) seed(n_starts);
        for (Size first = 0; first < n_starts; first += m_) {
            stretches_.open(first);
            if (stretches_.has_odd_ones) take_odd_ones(first);
            for (Size k = 0; k < stretches_.count; k += kLanes) {
                for (unsigned live = bound(k); live; live &= live - 1)
                    hold(first + k + first_lane(live));
            }
        }
        flush();
    }

private:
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
    LBENHANCED_INLINE Floats sum_coarse(Size k, const Range<float>* ranges, const Floats& limit) {
        const Size rows = stretches_.rows_per_mean, n_means = coarse_query_.size() / channels_;
        Floats sum = {};
        for (Size channel = 0; channel < channels_; ++channel, ranges += n_means) {
            const Stretches::View view = stretches_.view(channel, k);
            const auto add_mean = [&](Floats paid, Size at) LBENHANCED_INLINE_LAMBDA {
                return Cost::add(paid, excess<Floats>(view.mean(at * rows), ranges[at]));
            };
            sum = add_rows(sum, add_mean, 0, n_means, limit, work_);
        }
        return sum;
    }

    // Measures the stretches that look nearest without warping, for a first limit.
    void seed(Size n_starts) {
        const Floats none = spread<Floats>(kInfinity);
        Best best;
        best.reset(kTile);
        for (Size first = 0; first < n_starts; first += m_) {
            stretches_.open(first);
            Floats least = none, where = {};
            for (Size k = 0; k < stretches_.count; k += kLanes) {
                const Floats sums =
                    sum_coarse<Squared>(k, coarse_query_.begin(), none) - stretches_.bars(k);
                where = if_less(sums, least, spread<Floats>(k), where);
                least = if_less(sums, least, sums, least);
            }
            int lane = 0;
            for (int other = 1; other < kLanes; ++other) {
                if (each_lane(&least)[other] < each_lane(&least)[lane]) lane = other;
            }
            if (const float sum = each_lane(&least)[lane]; sum < kInfinity)
                best.offer({sum, first + static_cast<Size>(each_lane(&where)[lane]) + lane});
        }
        // Those that come first may spare the rest their tables.
        for (const Neighbour& own : best.sort()) {
            hold(own.index);
            if (n_held_ == kWidth<Doubles> && limit_of(matches_) == kInfinity) flush();
        }
        flush();
    }

    // The lanes, of the stretches from the k-th on, that no bound rules out.
    LBENHANCED_INLINE unsigned bound(Size k) {
        if (const double limit = limit_of(matches_); limit != limit_) {
            limit_ = limit;
            cutoff_ = margin_.cutoff_for(limit + slack_);
        }
        const Floats bars = stretches_.bars(k), cutoff = spread<Floats>(cutoff_) + bars;
        unsigned live = at_most(Floats{}, bars);
        if (cutoff_ == FLT_MAX) return live;
        if (!index_.traits.skips) {  // A skip caps a row's cost, which is then not convex.
            const Floats limit = cutoff * spread<Floats>(1.0 / stretches_.rows_per_mean);
            const Range<float>* ranges = coarse_envelope_.begin();
            live &= at_most(index_.traits.norm.is_absolute ? sum_coarse<Absolute>(k, ranges, limit)
                                                           : sum_coarse<Squared>(k, ranges, limit),
                            limit);
        }
        return live ? live & bound_in_full(k, cutoff) : 0;
    }

    LBENHANCED_NO_INLINE unsigned bound_in_full(Size k, const Floats& cutoff) {
        Floats* out = batch_.assign_lanes(m_);
        for (Size channel = 0; channel < channels_; ++channel) {
            const Stretches::View view = stretches_.view(channel, k);
            for (Size t = 0, m = m_; t < m; ++t) *out++ = view.value(t);
        }
        work_.spend(price::kKeogh * channels_ * m_);
        return under(index_.scaled.metric, [&](auto measure) {
            return this->bound_both_ways<FloorOf<decltype(measure)>>(cutoff);
        });
    }

    // The query's envelope comes first, since it serves all stretches.
    template <class M>
    LBENHANCED_NO_INLINE unsigned bound_both_ways(const Floats& cutoff) {
        const auto mirrored = [](const Pair<Floats>& pair, const Floats& left) {
            return lb_enhanced<M>(pair.transposed(), left);
        };
        const Floats costs = bounder_.over_channels(query_, batch_, cutoff, mirrored);
        if (!at_most(costs, cutoff)) return 0;
        const Floats left = if_less(cutoff, costs, spread<Floats>(-1), cutoff);
        const auto direct = [](const Pair<Floats>& pair, const Floats& own) {
            return lb_enhanced<M>(pair, own);
        };
        return at_most(bounder_.over_channels(query_, batch_, left, direct), left);
    }

    // Flat stretches that follow each other are all at one distance.
    void take_odd_ones(Size first) {
        for (Size k = 0; k < stretches_.count; ++k) {
            if (stretches_.kind(k) == Stretches::kUnsure) hold(first + k);
        }
        found_.clear();
        for (Size k = 0; k < stretches_.count; ++k) {
            if (stretches_.kind(k) != Stretches::kFlat) continue;
            const Size start = first + k;
            const bool is_known =
                recording_.normalise ? last_flat_ >= 0 : m_ > 1 && last_flat_ + 1 == start;
            if (!is_known) {
                copy(start, flat_.resize(channels_ * m_));
                flat_distance_ = distance_of(flat_.begin(), m_, index_.train.values, m_, channels_,
                                             index_.settings.metric, work_);
            }
            last_flat_ = start;
            if (flat_distance_ <= limit_of(matches_)) found_.push(match_at(start, flat_distance_));
        }
        offer(matches_, found_.begin(), found_.size());
    }

    Match match_at(Size start, double distance) const {
        return {distance, recording_.origin + start, recording_.origin + start + m_};
    }

    void copy(Size start, double* out) const {
        for (Size channel = 0; channel < channels_; ++channel, out += m_) {
            const double* values = recording_.values + channel * recording_.length + start;
            if (recording_.normalise) {
                normalise(values, m_, out);
            } else {
                std::memcpy(out, values, m_ * sizeof(double));
            }
        }
        work_.spend(price::kQueryValue * channels_ * m_);
    }

    void hold(Size start) {
        held_[n_held_++] = start;
        if (n_held_ == kTile || n_held_ * channels_ * m_ >= kMaxHeldValues) flush();
    }

    void flush() {
        if (n_held_ == 0) return;
        Size offsets[kTile], lengths[kTile];
        double radii[kTile];
        double* values = held_values_.resize(n_held_ * channels_ * m_);
        for (int q = 0; q < n_held_; ++q) {
            offsets[q] = q * channels_ * m_;
            lengths[q] = m_;
            radii[q] = limit_of(matches_);
            copy(held_[q], values + offsets[q]);
        }
        found_.clear();
        search_.run({values, offsets, lengths, n_held_, channels_}, {1, radii, nullptr, true, 0, 1},
                    [&](const Size* query, const Tile& tile) {
                        for (Inquiry* own : tile) {
                            const Size start = held_[*query++];
                            for (const Neighbour& match : own->shortlist.neighbours())
                                found_.push(match_at(start, match.distance));
                        }
                    });
        n_held_ = 0;
        if (found_.size() > 0) offer(matches_, found_.begin(), found_.size());
    }

    // A tile of very long stretches would take too much memory.
    static constexpr Size kMaxHeldValues = 1 << 21;

    const Index& index_;
    const Recording recording_;
    Matches& matches_;
    Work& work_;
    const Size m_, channels_;
    const Band band_;
    Stretches stretches_;
    Bounder<Floats> bounder_;
    Query<Floats> query_;
    Batch<Floats> batch_;
    Buffer<Range<float>> coarse_envelope_, coarse_query_;
    Margin margin_;
    double slack_ = 0, limit_ = -1;
    float cutoff_ = 0;
    Counts counts_ = {};
    Search search_;
    Size held_[kTile], last_flat_ = -2;
    int n_held_ = 0;
    double flat_distance_ = 0;
    Buffer<double> held_values_, flat_;
    Buffer<Match> found_;
};

void scan(const void* index, Recording recording, Matches& matches, Monitor monitor) {
    Work work(monitor);
    Scan(*static_cast<const Index*>(index), recording, matches, work).run();
}

}  // namespace
}  // namespace lbenhanced

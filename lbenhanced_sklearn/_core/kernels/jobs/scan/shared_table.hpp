// A lower bound on many pairs of a join at once, from one table that they share.
//
// Take a group of consecutive queries, each at a few consecutive offsets. In the recordings' own
// positions, the tables of those pairs nearly coincide. They differ in their corners, in their
// windows, and in how each subsequence is normalised. So the shared table has only the rows that
// all have, and the union of the windows. Each row and column holds the range of that point's
// normalised values, and a path may start and end in any column.
//
// All lanes have one group of queries. Each has the offsets that follow those of the lane before.
#pragma once

#include "dtw/ranges.hpp"
#include "jobs/scan/tile.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class SharedTable {
public:
    SharedTable(const Scaler& scaler, const Tile& tile, const Filter<Floats>& filter,
                const Subsequences& subsequences, Work& work)
        : scaler_(scaler),
          tile_(tile),
          filter_(filter),
          subsequences_(subsequences),
          work_(work),
          m_(subsequences.length),
          radius_(min(scaler.metric.radius, m_)),
          n_offsets_(clamp<Size>(divide_up(m_, kLengthPerOffset), 4, kMaxOffsets)),
          n_candidates_(kQueries + n_offsets_ - 1),
          n_rows_(m_ - (kQueries - 1) + 2),
          n_columns_(n_rows_ + 2 * radius_ + n_offsets_ - 1),
          margin_(scaler, n_values(2 * m_)),
          dtw_(scaler, work) {}

    bool serves(Interval offsets) const {
        const Traits& traits = scaler_.traits;
        return traits.allows(kCellBounds) && (!traits.independent || scaler_.channels == 1) &&
               m_ >= kMinLength && n_values(2 * m_) <= SieveMargin::kMaxTerms &&
               offsets.stop - offsets.first >= n_offsets_ * kShortLanes;
    }

    // The first query of each batch meets the first `count` of the open subsequences. A pair's
    // float32 cutoff is the greater of its query's and its candidate's.
    void run(Size count, const float* query_cutoffs, const float* candidate_cutoffs) {
        if (rows_.size() == 0) set_rows();
        const int n_groups = tile_.n_batches * kShortLanes / kQueries;
        masks_.resize(n_groups * m_);
        for (Size first = 0; first < count + kShortLanes - kQueries;
             first += n_offsets_ * kShortLanes) {
            set_columns(first);
            Amplification of_lanes[kShortLanes];
            for (Size lane = 0, k = first; lane < kShortLanes; ++lane, k += n_offsets_) {
                float cutoff = 0;
                for (Size t = k; t < min(k + n_candidates_, subsequences_.count); ++t)
                    cutoff = max(cutoff, candidate_cutoffs[t]);
                of_lanes[lane] = amplification_for(cutoff);
            }
            for (int group = 0; group < n_groups; ++group) {
                float cutoff = -1;
                for (int query = group * kQueries; query < (group + 1) * kQueries; ++query)
                    cutoff = tile_.is_wanted(query) ? max(cutoff, query_cutoffs[query]) : cutoff;
                const Size lead = group * kQueries % kShortLanes;  // On its batch's first query.
                run_group(group, first, {lead, lead + count}, cutoff, of_lanes);
            }
        }
    }

    // After `run`: minus infinity if this query is too far from the k-th subsequence, or else 0.
    LBENHANCED_INLINE float mask(unsigned query, Size k) const {
        return masks_[query / kQueries * m_ + k - query % kQueries];
    }

private:
    // More queries or offsets share the cells among more pairs, and widen the ranges or the window.
    static constexpr int kQueries = kShortLanes < 16 ? kShortLanes : 16;
    static constexpr Size kLengthPerOffset = 32, kMaxOffsets = 16;
    // Shorter subsequences have too few rows in common.
    static constexpr Size kMinLength = 64;

    Size n_values(Size length) const { return scaler_.channels * length; }

    // A cutoff that does not fit has the factor 0, which rules nothing out.
    Amplification amplification_for(float cutoff) const {
        return margin_.fits(cutoff) ? margin_.amplification_for(cutoff)
                                    : Amplification{cutoff, 0, 0, 0, 0, 0};
    }

    // The group's first query meets the subsequences in `met`. The lanes start from `first`.
    void run_group(int group, Size first, Interval met, float cutoff,
                   const Amplification* of_lanes) {
        const Amplification of_queries = amplification_for(max(cutoff, 0.0f));
        Amplifier<Shorts>::Factor factor;
        Shorts limits;
        for (Size lane = 0, k = first; lane < kShortLanes; ++lane, k += n_offsets_) {
            const Amplification& wider =
                of_lanes[lane].cutoff > cutoff ? of_lanes[lane] : of_queries;
            const bool is_wanted = cutoff >= 0 && k + n_offsets_ > met.first && k < met.stop;
            each_lane(&factor.whole)[lane] = wider.whole;
            each_lane(&factor.fraction)[lane] = wider.fraction;
            each_lane(&limits)[lane] = is_wanted ? wider.limit : -1;
        }
        const Range<Shorts>* const rows = &rows_[group * n_values(n_rows_)];
        const Shorts totals =
            dtw_.totals({rows, rows + n_values(n_rows_)}, {columns_.begin(), columns_.end()},
                        {0, n_columns_ - n_rows_}, factor, limits);
        float* const masks = &masks_[group * m_];
        for (Size lane = 0, k = first; lane < kShortLanes; ++lane) {
            const bool is_live = each_lane(&totals)[lane] <= each_lane(&limits)[lane];
            for (const Size stop = min(k + n_offsets_, m_); k < stop; ++k)
                masks[k] = is_live ? 0 : -float(kInfinity);
        }
    }

    // Row i + 1 is step i of a group's last query. The first row and the last span every value, so
    // they cost nothing, and open the ends of the path.
    void set_rows() {
        const Size n_common = n_rows_ - 2;
        Range<Shorts>* rows = rows_.resize(filter_.n_queries / kQueries * n_values(n_rows_), work_);
        Buffer<Short> sides;
        Short* const lower = sides.resize(2 * n_rows_);
        Short* const upper = lower + n_rows_;
        for (int last = kQueries - 1; last < filter_.n_queries; last += kQueries) {
            for (Size channel = 0; channel < scaler_.channels; ++channel) {
                for (Size i = 0; i < n_rows_; ++i) {
                    lower[i] = i > 0 && i <= n_common ? kShortMax : -kShortMax;
                    upper[i] = -lower[i];
                }
                for (int k = 0; k < kQueries; ++k) {
                    if (!tile_.is_wanted(last - k)) continue;
                    const Short* const values = filter_.shorts_of(last - k) + channel * m_ + k;
                    for (Size i = 0; i < n_common; ++i) {
                        lower[i + 1] = min(lower[i + 1], values[i]);
                        upper[i + 1] = max(upper[i + 1], values[i]);
                    }
                }
                for (Size i = 0; i < n_rows_; ++i)
                    rows[n_values(i) + channel] = {Shorts::all(lower[i]), Shorts::all(upper[i])};
            }
            rows += n_values(n_rows_);
        }
        work_.add(work_of::kKeogh * filter_.n_queries * n_values(n_rows_));
    }

    // Column j is step j + kQueries - 2 - radius of a lane's first candidate. Any value serves
    // where no candidate has that step, and a 0 for an irregular one only widens a range.
    void set_columns(Size first) {
        const Size count = subsequences_.count, n_points = n_candidates_ + m_ - 1;
        Range<Shorts>* const columns = columns_.resize(n_values(n_columns_), work_);
        for (Size channel = 0; channel < scaler_.channels; ++channel) {
            const Subsequences::Terms terms = subsequences_.terms(channel);
            Floats factors[kQueries + kMaxOffsets][2], shifts[kQueries + kMaxOffsets][2];
            for (Size k = 0; k < n_candidates_; ++k) {
                for (Size lane = 0, at = first + k; lane < kShortLanes; ++lane, at += n_offsets_) {
                    const bool is_regular =
                        at < count && subsequences_.kind(at) == Subsequences::kRegular;
                    each_lane(factors[k])[lane] = is_regular ? terms.factors[at] : 0;
                    each_lane(shifts[k])[lane] = is_regular ? terms.shifts[at] : 0;
                }
            }
            // Points that are n_offsets_ apart lie side by side, so one step of all lanes is a
            // load.
            const Size stride = divide_up(n_points, n_offsets_) + kShortLanes;
            float* points = points_.resize(n_offsets_ * stride);
            for (Size phase = 0; phase < n_offsets_; ++phase) {
                for (Size k = 0, at = first + phase; k < stride; ++k, at += n_offsets_) {
                    const float value = at < count + m_ - 1 ? terms.values[at] : 0;
                    *points++ = magnitude(value) <= FLT_MAX ? value : 0;
                }
            }
            for (Size j = 0, t = kQueries - 2 - radius_; j < n_columns_; ++j, ++t) {
                Range<Shorts>& column = columns[n_values(j) + channel];
                column = {Shorts::all(kShortMax), Shorts::all(kShortMax)};
                if (t < 0 || t >= n_points) continue;
                const float* const point = &points_[t % n_offsets_ * stride + t / n_offsets_];
                const auto value_in = [&](Size k, int half) LBENHANCED_INLINE_LAMBDA {
                    const Floats value =
                        add_product(shifts[k][half], load_lanes<Floats>(point + half * kLanes),
                                    factors[k][half]);
                    return Range<Floats>{value, value};
                };
                Size k = min(t, n_candidates_ - 1);
                Range<Floats> low = value_in(k, 0), high = value_in(k, 1);
                while (--k >= max<Size>(t - m_ + 1, 0)) {
                    low = merge(low, value_in(k, 0));
                    high = merge(high, value_in(k, 1));
                }
                column = {scaler_.to_shorts(low.lower, high.lower),
                          scaler_.to_shorts(low.upper, high.upper)};
            }
        }
        work_.add(2 * work_of::kCell * n_candidates_ * n_values(n_columns_));
    }

    const Scaler& scaler_;
    const Tile& tile_;
    const Filter<Floats>& filter_;
    const Subsequences& subsequences_;
    Work& work_;
    const Size m_, radius_, n_offsets_, n_candidates_;  // The last two are those of one lane.
    const Size n_rows_, n_columns_;
    const SieveMargin margin_;
    DtwOfRanges dtw_;
    Buffer<Range<Shorts>> rows_, columns_;
    Buffer<float> points_, masks_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

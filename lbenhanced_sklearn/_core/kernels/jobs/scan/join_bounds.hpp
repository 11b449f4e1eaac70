// The join's bounds, in 16 bits: LB_PAA, LB_Enhanced and the second pass, for kLanes pairs at once.
//
// A pair has two adjacent lanes, one for the t-th step from each end, which one product adds up. A
// middle step is left out. Each candidate meets every query of a tile, so it is worth converting.
#pragma once

#include "bounds/bands.hpp"
#include "bounds/terms_int16.hpp"
#include "jobs/scan/filter.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Rows of the candidates from any start on, as one load each. It holds two batches, and the first
// of them again, so that a load never has to wrap.
class SlidingRows {
public:
    struct Rows {
        const Short* first;

        LBENHANCED_INLINE Shorts operator[](Size t) const {
            return load_lanes<Shorts>(first + t * kVectors * kShortLanes);
        }
        LBENHANCED_INLINE Rows from_row(Size t) const {
            return {first + t * kVectors * kShortLanes};
        }
        LBENHANCED_INLINE Rows from_start(Size k) const { return {first + 2 * k}; }
    };

    SlidingRows(Size n_rows, Work& work) { rows_.resize(n_rows * kVectors, work); }

    void forget() { held_[0] = held_[1] = -1; }

    // Those of a batch and the next, if the subsequences reach it. store(first) must `push` the
    // rows of the batch that begins there.
    template <class Store>
    Rows from(Size first, Size count, Store store) {
        for (Size k = first; k < min(first + 2 * kShortLanes, count); k += kShortLanes) {
            const Size slot = k / kShortLanes % 2;
            if (held_[slot] == k) continue;
            held_[slot] = k;
            is_first_ = slot == 0;
            next_ = rows_.begin() + 2 * slot;
            store(k);
        }
        return {each_lane(rows_.begin()) + 2 * (first % (2 * kShortLanes))};
    }

    LBENHANCED_INLINE void push(Shorts left, Shorts right) {
        interleave(left, right, next_[0], next_[1]);
        if (is_first_) interleave(left, right, next_[4], next_[5]);
        next_ += kVectors;
    }

private:
    static constexpr Size kVectors = 6;  // In a row.

    Buffer<Shorts> rows_;
    Size held_[2] = {-1, -1};
    Shorts* next_ = nullptr;
    bool is_first_ = false;
};

class JoinBounds {
public:
    JoinBounds(const Scaler& scaler, Filter<Floats>& filter, const Subsequences& subsequences,
               Size n_bands, Work& work)
        : scaler_(scaler),
          subsequences_(subsequences),
          work_(work),
          m_(subsequences.length),
          n_rows_(m_ / 2),
          n_means_(subsequences.n_means() / 2),
          n_bands_(min(n_bands, n_rows_)),
          window_(Window::of(scaler.metric.radius, m_, m_, m_)),
          margin_(scaler, 2 * scaler.channels * m_),
          means_(scaler.channels * n_means_, work),
          values_(scaler.channels * n_rows_, work),
          envelopes_(2 * scaler.channels * n_rows_, work) {
        for (Batch<Shorts>& batch : batches_) batch.configure(scaler.channels, 0, work);
        for (int first = 0; first < filter.n_queries; first += kShortLanes) {
            if (scaler.traits.allows(kCellBounds)) lay_out(filter, first);
        }
    }

    // No pair within this float32 cutoff has a sum above the limit.
    float limit_for(float cutoff) const { return margin_.limits(cutoff).enhanced; }

    // Call this once other subsequences have been opened.
    void forget() {
        means_.forget();
        values_.forget();
        envelopes_.forget();
        converted_[0] = converted_[1] = -1;
    }

    // Runs kLanes queries, from this one on, while the first of their batch meets `some`
    // subsequences. Those lie within one batch. For the k-th, it adds a bit to live[k %
    // kShortLanes] for each pair that may be within limits_at(k).
    template <class LimitsAt>
    LBENHANCED_INLINE void run(int query, Interval some, unsigned* live, LimitsAt limits_at) {
        const Size first = some.first - some.first % kShortLanes;
        Floats limits[kShortLanes];
        int count = 0;
        for (int k = some.first - first; k < some.stop - first; ++k) {
            limits[k] = limits_at(first + k);
            sums_[k] = Floats{};
            left_[count] = k;
            count += at_most(Floats{}, limits[k]) != 0;
        }
        n_left_ = count;
        if (scaler_.traits.allows(kCellBounds) && !bypass_.skips_next(price_, count)) {
            scaler_.traits.norm.is_absolute ? add_bounds<AbsolutePairs>(query, first, limits)
                                            : add_bounds<SquaredPairs>(query, first, limits);
            bypass_.count_in_vain(n_left_);
        }
        for (const int k : left()) live[k] |= at_most(sums_[k], limits[k]) << query % kShortLanes;
    }

private:
    // Each has all channels, end to end.
    struct Queries {
        Buffer<Range<Shorts>> means, envelope, nested;
        Buffer<Shorts> values;
    };

    void lay_out(Filter<Floats>& filter, int first) {
        Queries* const halves = queries_ + first / kLanes;
        const Size channels = scaler_.channels, all_means = subsequences_.n_means();
        const auto push = [&](auto member, Size n_rows, Size length, auto range_at) {
            for (Size t = 0; t < n_rows; ++t) {
                const Range<Shorts> left = range_at(t), right = range_at(length - 1 - t);
                Range<Shorts> low, high;
                interleave(left.lower, right.lower, low.lower, high.lower);
                interleave(left.upper, right.upper, low.upper, high.upper);
                (halves[0].*member).push(low);
                (halves[1].*member).push(high);
            }
        };
        Buffer<Range<Floats>> low, high;
        subsequences_.average_envelope(filter.queries(first), window_, low);
        subsequences_.average_envelope(filter.queries(first + kLanes), window_, high);
        Batch<Shorts>& batch = filter.short_queries(first);
        for (int k = 0; k < 2; ++k) {
            Queries& half = halves[k];
            half.values.resize(channels * n_rows_, work_);
            Buffer<Range<Shorts>>* const all[] = {&half.means, &half.envelope, &half.nested};
            for (Buffer<Range<Shorts>>* ranges : all) {
                ranges->resize(channels * n_rows_, work_);
                ranges->clear();
            }
        }
        for (Size channel = 0; channel < channels; ++channel) {
            push(&Queries::means, n_means_, all_means, [&](Size t) {
                const Size at = channel * all_means + t;
                return Range<Shorts>{scaler_.to_shorts(low[at].lower, high[at].lower),
                                     scaler_.to_shorts(low[at].upper, high[at].upper)};
            });
            const Envelope<Shorts> envelope = batch.envelope(channel, window_, m_);
            push(&Queries::envelope, n_rows_, m_, [&](Size t) { return envelope[t]; });
            const Range<Shorts>* nested = batch.nested_envelope(channel, window_);
            push(&Queries::nested, n_rows_, m_, [&](Size t) {
                return Range<Shorts>{nested[t].upper, nested[t].lower};
            });
            const Shorts* values = batch.values(channel);
            for (Size t = 0, at = channel * n_rows_; t < n_rows_; ++t, ++at)
                interleave(values[t], values[m_ - 1 - t], halves[0].values[at],
                           halves[1].values[at]);
        }
    }

    Run<int> left() const { return {left_, left_ + n_left_}; }

    // Adds term(k) for each offset that is left, and drops those with no lane within its limit.
    template <class Term>
    LBENHANCED_INLINE void add(const Floats* limits, Term term) {
        int kept = 0;
        for (const int k : left()) {
            const Floats sum = sums_[k] + term(k);
            sums_[k] = sum;
            left_[kept] = k;
            kept += at_most(sum, limits[k]) != 0;
        }
        n_left_ = kept;
    }

    // The same for some rows of each channel. term_of(t) keeps the queries' row in registers.
    template <class TermOf>
    LBENHANCED_NO_INLINE void add_rows(Interval rows, const Floats* limits, TermOf term_of) {
        Size n_terms = 0;
        for (Size first = 0; first < scaler_.channels * rows.stop; first += rows.stop) {
            Size t = first + rows.first;
            const Size stop = first + rows.stop;
            for (; t + 4 <= stop && n_left_ > 0; t += 4) {
                n_terms += 4 * n_left_;
                const auto a = term_of(t), b = term_of(t + 1), c = term_of(t + 2),
                           d = term_of(t + 3);
                add(limits,
                    [&](int k) LBENHANCED_INLINE_LAMBDA { return (a(k) + b(k)) + (c(k) + d(k)); });
            }
            for (; t < stop && n_left_ > 0; ++t) add(limits, term_of(t));
        }
        work_.add(work_of::kCall + work_of::kJoinTerm * n_terms);
    }

    template <class Cost>
    void add_excess(SlidingRows::Rows values, const Range<Shorts>* ranges, Interval rows,
                    const Floats* limits) {
        add_rows(rows, limits, [=](Size t) LBENHANCED_INLINE_LAMBDA {
            return [row = values.from_row(t), range = ranges[t]](int k) LBENHANCED_INLINE_LAMBDA {
                return Cost::of(short_excess(row.from_start(k)[0], range));
            };
        });
    }

    template <class Cost>
    LBENHANCED_NO_INLINE void add_bounds(int query, Size first, const Floats* limits) {
        const Queries& queries = queries_[query / kLanes];
        const auto slide = [&](SlidingRows& rows, void (JoinBounds::*store)(Size)) {
            return rows.from(first, subsequences_.count, [&](Size k) { (this->*store)(k); })
                .from_start(query % kShortLanes);
        };
        if (n_left_ == 0) return;
        Floats of_means[kShortLanes];
        for (const int k : left()) of_means[k] = limits[k] * spread<Floats>(share_of_mean_);
        add_excess<Cost>(slide(means_, &JoinBounds::store_means), queries.means.begin(),
                         {0, n_means_}, of_means);
        if (n_left_ == 0) return;

        const Shorts* const a = queries.values.begin();
        const SlidingRows::Rows b = slide(values_, &JoinBounds::store_values);
        const Interval bridge = {n_bands_, n_rows_};
        for (const int k : left()) sums_[k] = Floats{};
        const auto difference = [](Shorts x, Shorts y)
                                    LBENHANCED_INLINE_LAMBDA { return span(max(x, y), min(x, y)); };
        add_excess<Cost>(b, queries.envelope.begin(), bridge, limits);
        for (Size at = 0; at < scaler_.channels * n_rows_; at += n_rows_) {
            for (Size i = 0; i < n_bands_; ++i) {
                add(limits, [&](int k) LBENHANCED_INLINE_LAMBDA {
                    return Cost::of(least_in_band(a + at, b.from_row(at).from_start(k), i, window_,
                                                  difference));
                });
            }
        }
        if (n_left_ == 0) return;

        const SlidingRows::Rows sides = slide(envelopes_, &JoinBounds::store_envelopes);
        add_rows(bridge, limits,
                 [=, all = queries.nested.begin()](Size t) LBENHANCED_INLINE_LAMBDA {
                     return [row = sides.from_row(2 * t), value = a[t],
                             nested = all[t]](int k) LBENHANCED_INLINE_LAMBDA {
                         const Range<Shorts> range = {row.from_start(k)[0], row.from_start(k)[1]};
                         const Shorts no_cap = Shorts::all(kShortMax);
                         return Cost::capped_less(short_excess(value, range),
                                                  short_gap(nested, range), &no_cap, 0);
                     };
                 });
    }

    void store_means(Size first) {
        const Size last = subsequences_.n_means() - 1;
        for (Size channel = 0; channel < scaler_.channels; ++channel) {
            const Subsequences::Values low = subsequences_.view(first).means(channel),
                                       high = subsequences_.view(first + kLanes).means(channel);
            for (Size t = 0; t < n_means_; ++t) {
                means_.push(scaler_.to_shorts(low[t], high[t]),
                            scaler_.to_shorts(low[last - t], high[last - t]));
            }
        }
    }

    Batch<Shorts>& converted(Size first) {
        const Size slot = first / kShortLanes % 2;
        if (converted_[slot] != first) subsequences_.to_shorts(first, batches_[slot]);
        converted_[slot] = first;
        return batches_[slot];
    }

    void store_values(Size first) {
        for (Size channel = 0; channel < scaler_.channels; ++channel) {
            const Shorts* const values = converted(first).values(channel);
            for (Size t = 0; t < n_rows_; ++t) values_.push(values[t], values[m_ - 1 - t]);
        }
    }

    void store_envelopes(Size first) {
        for (Size channel = 0; channel < scaler_.channels; ++channel) {
            const Envelope<Shorts> envelope = converted(first).envelope(channel, window_, m_);
            for (Size t = 0; t < n_rows_; ++t) {
                envelopes_.push(envelope[t].lower, envelope[m_ - 1 - t].lower);
                envelopes_.push(envelope[t].upper, envelope[m_ - 1 - t].upper);
            }
        }
    }

    const Scaler& scaler_;
    const Subsequences& subsequences_;
    Work& work_;
    const Size m_, n_rows_, n_means_, n_bands_;  // Rows and means are counted from one end.
    const float share_of_mean_ = 1.0f / subsequences_.rows_per_mean;
    const Window window_;
    const SweepMargin margin_;
    // Their work on a pair that they do not rule out, as a share of the sieve's.
    const float price_ = min(4.0f / window_.width(), 0.4f);
    Bypass bypass_ = Bypass::patient();
    Queries queries_[kMaxQueries / kLanes];
    SlidingRows means_, values_, envelopes_;
    Batch<Shorts> batches_[2];
    Size converted_[2] = {-1, -1};
    Floats sums_[kShortLanes];
    int left_[kShortLanes], n_left_ = 0;  // The offsets that have a live lane.
};

}  // namespace lbenhanced::LBENHANCED_ISA

// Series side by side, one a lane, with everything that bounds derive from them.
//
// One series alone is a batch whose lanes are a single number. Whatever is derived is built when it
// is first asked for, unless the index has precomputed it. A series shorter than the longest is
// padded with its last value, which leaves its envelopes as they are.
#pragma once

#include "base/buffer.hpp"
#include "base/work.hpp"
#include "isa/transpose.hpp"
#include "series/envelope.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// A (channels, length) array.
struct Series {
    const double* values;
    Size length;
};

inline Series series_at(SeriesSet set, Size index) {
    return {set.values + set.offsets[index], set.lengths[index]};
}

template <class Lanes>
struct Extremes {
    Range<Lanes> range;
    Range<Lanes> is_interior;  // 1 where the first minimum (maximum) is at neither end, else 0.
};

// What an index may store of a batch, channel after channel. A null pointer is not built yet.
template <class Lanes>
struct Precomputed {
    const Lanes* ends = nullptr;
    const Extremes<Lanes>* extremes = nullptr;
    const Range<Lanes>* envelopes = nullptr;  // For a query of the same length, in this window.
    Window window = {};
};

template <class Lanes>
class Batch {
public:
    using Value = Scalar<Lanes>;
    static constexpr int kLanes = kWidth<Lanes>;

    // `end_length` is the most values that will be asked of either end.
    void configure(Size channels, Size end_length, Work& work) {
        channels_ = channels;
        end_length_ = end_length;
        work_ = &work;
    }

    void clear() {
        count_ = 0;
        values_ = nullptr;
        envelope_ = nested_ = nullptr;
        precomputed_ = {};
    }

    // The series, a (channels, length) array, must outlive its use.
    void add(const Value* series, Size length) {
        shortest_ = count_ ? min(shortest_, length) : length;
        length_ = count_ ? max(length_, length) : length;
        series_[count_] = series;
        lengths_[count_++] = length;
    }

    void add(Series series) { add(series.values, series.length); }

    void assign(const Value* series, Size length) {
        clear();
        add(series, length);
    }

    // Makes room for a full batch of one length, whose values the caller writes.
    Lanes* assign_lanes(Size length) {
        clear();
        for (int lane = 0; lane < kLanes; ++lane) add(nullptr, length);
        values_ = values_buffer_.resize(channels_ * length);
        return values_buffer_.begin();
    }

    void adopt(const Precomputed<Lanes>& stored) {
        precomputed_ = stored;
        envelope_ = stored.envelopes;
        envelope_window_ = stored.window;
        envelope_rows_ = length_;
    }

    bool holds(int lane, const Value* series) const {
        return lane < count_ && series_[lane] == series;
    }
    int count() const { return count_; }
    Size channels() const { return channels_; }
    Size length() const { return length_; }
    Size shortest() const { return shortest_; }
    Size length_of(int lane) const { return lengths_[source(lane)]; }

    // `lanes` in those that hold a series, and -1 in the rest: as a cutoff, nothing passes it.
    Lanes in_used_lanes(Lanes lanes) const {
        for (int lane = count_; lane < kLanes; ++lane) each_lane(&lanes)[lane] = -1;
        return lanes;
    }

    const Lanes* values(Size channel) {
        if (!values_) load();
        return values_ + channel * length_;
    }

    // The first values, and the last values in reverse.
    const Lanes* head(Size channel) {
        if (!precomputed_.ends) copy_ends();
        return precomputed_.ends + 2 * channel * end_length_;
    }
    const Lanes* tail(Size channel) { return head(channel) + end_length_; }
    Size ends_stride() const { return 2 * end_length_; }  // From one channel to the next.

    const Extremes<Lanes>& extremes(Size channel) {
        if (!precomputed_.extremes) find_extremes();
        return precomputed_.extremes[channel];
    }

    // The envelope that the other series, of length `n_rows`, meets in its rows of `window`.
    Envelope<Lanes> envelope(Size channel, Window window, Size n_rows) {
        if (window.covers(n_rows, length_)) return {&extremes(channel).range, 0};
        if (!envelope_ || !(window == envelope_window_) || n_rows != envelope_rows_) {
            build_envelopes(window, n_rows);
        }
        return {envelope_ + channel * n_rows, 1};
    }

    // The lower envelope of the upper one, and the upper of the lower. For equal lengths only, so
    // that the window is always the same.
    const Range<Lanes>* nested_envelope(Size channel, Window window) {
        if (!nested_) build_nested(window);
        return nested_ + channel * length_;
    }

private:
    // Unused lanes repeat the first series.
    int source(int lane) const { return lane < count_ ? lane : 0; }

    LBENHANCED_NO_INLINE void load() {
        if constexpr (kLanes == 1) {
            values_ = series_[0];
        } else {
            Lanes* out = values_buffer_.resize(channels_ * length_, *work_);
            values_ = out;
            // At one length, the channels of a series are a single row.
            const Size joined = shortest_ == length_ ? channels_ : 1;
            const Value* rows[kLanes];
            Size lengths[kLanes];
            for (Size channel = 0; channel < channels_; channel += joined) {
                for (int lane = 0; lane < kLanes; ++lane) {
                    lengths[lane] = joined * length_of(lane);
                    rows[lane] = series_[source(lane)] + channel * lengths[lane];
                }
                transpose(rows, lengths, joined * shortest_, joined * length_,
                          out + channel * length_);
            }
            work_->add(work_of::kTranspose * channels_ * length_);
        }
    }

    LBENHANCED_NO_INLINE void copy_ends() {
        Lanes* out = ends_buffer_.resize(2 * channels_ * end_length_, *work_);
        precomputed_.ends = out;
        for (Size channel = 0; channel < channels_; ++channel, out += 2 * end_length_) {
            const Lanes* series = values(channel);
            for (Size t = 0; t < end_length_; ++t) {
                out[t] = series[min(t, length_ - 1)];
                out[end_length_ + t] = series[max<Size>(length_ - 1 - t, 0)];
            }
            for (int lane = 0; shortest_ < length_ && lane < kLanes; ++lane) {
                const Size last = length_of(lane) - 1;
                for (Size t = 0; last < length_ - 1 && t < end_length_; ++t) {
                    each_lane(out + end_length_ + t)[lane] =
                        each_lane(series + last - min(t, last))[lane];
                }
            }
        }
        work_->add(work_of::kTranspose * channels_ * end_length_);
    }

    LBENHANCED_NO_INLINE void find_extremes() {
        Extremes<Lanes>* out = extremes_buffer_.resize(channels_);
        const Lanes one = spread<Lanes>(1);
        Lanes last = {};
        for (int lane = 0; lane < kLanes; ++lane) each_lane(&last)[lane] = length_of(lane) - 1;
        for (Size channel = 0; channel < channels_; ++channel) {
            const Lanes* series = values(channel);
            Range<Lanes> range = {series[0], series[0]};
            Range<Lanes> is_interior = {};
            Lanes position = one;
            for (Size t = 1; t < length_; ++t, position += one) {
                const Lanes inside = if_less(position, last, one, Lanes{});
                is_interior = {if_less(series[t], range.lower, inside, is_interior.lower),
                               if_less(range.upper, series[t], inside, is_interior.upper)};
                range = merge(range, {series[t], series[t]});
            }
            out[channel] = {range, is_interior};
        }
        precomputed_.extremes = out;
        work_->add(work_of::kEnvelope * channels_ * length_);
    }

    LBENHANCED_NO_INLINE void build_envelopes(Window window, Size n_rows) {
        Range<Lanes>* out = envelope_buffer_.resize(channels_ * n_rows, *work_);
        for (Size channel = 0; channel < channels_; ++channel) {
            build_envelope(values(channel), length_, window, n_rows, out + channel * n_rows);
        }
        envelope_ = out;
        envelope_window_ = window;
        envelope_rows_ = n_rows;
        work_->add(work_of::kEnvelope * channels_ * max(n_rows, length_));
    }

    void build_nested(Window window) {
        Range<Lanes>* out = nested_buffer_.resize(channels_ * length_, *work_);
        for (Size channel = 0; channel < channels_; ++channel) {
            const Envelope<Lanes> inner = envelope(channel, window, length_);
            const auto exchanged = [=](Size j) {
                return Range<Lanes>{inner[j].upper, inner[j].lower};
            };
            slide(exchanged, length_, window, length_, out + channel * length_);
        }
        nested_ = out;
        work_->add(work_of::kEnvelope * channels_ * length_);
    }

    Size channels_ = 1, end_length_ = 0;
    Work* work_ = nullptr;

    int count_ = 0;
    Size length_ = 0, shortest_ = 0;
    const Value* series_[kLanes] = {};
    Size lengths_[kLanes] = {};

    const Lanes* values_ = nullptr;
    const Range<Lanes>*envelope_ = nullptr, *nested_ = nullptr;
    Window envelope_window_ = {};
    Size envelope_rows_ = 0;
    Precomputed<Lanes> precomputed_;
    Buffer<Lanes> values_buffer_, ends_buffer_;
    Buffer<Extremes<Lanes>> extremes_buffer_;
    Buffer<Range<Lanes>> envelope_buffer_, nested_buffer_;
};

template <class Lanes>
using OneSeries = Batch<Scalar<Lanes>>;

}  // namespace lbenhanced::LBENHANCED_ISA

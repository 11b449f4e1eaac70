// Up to m consecutive subsequences of length m, in float32 and scaled as the query is.
// They are never stored: a value in all lanes is one load from the recording, and a multiply-add.
//
// All of them hold one common point, the pivot. A subsequence's sums run outwards from there, over
// its own values less the pivot's. So no spike, gap or offset elsewhere costs it a digit.
//
// So few short ones cannot fill the lanes. For a join, several such groups are stored side by side.
#pragma once

#include "base/work.hpp"
#include "exact/float32.hpp"
#include "isa/lanes.hpp"
#include "series/batch.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Subsequences {
public:
    // With a number to store, it is for `store`, and otherwise for `open`.
    Subsequences(Piece piece, Size length, bool normalise, const Scaler& scaler, Work& work,
                 Size n_stored = 0)
        : length(length),
          capacity(n_stored ? n_stored : length),
          normalise(normalise),
          scaler_(scaler),
          piece_(piece),
          work_(work),
          per_step_(n_stored ? n_stored + 2 * kLanes : 1),
          stride_(n_stored ? length * per_step_ : 2 * length + 2 * kLanes) {
        while (rows_per_mean * 2 * kLeastMeans <= length) rows_per_mean *= 2;
        const Size channels = scaler.channels;
        Buffer<float>* const arrays[] = {&values_, &means_, &factors_, &shifts_};
        for (Buffer<float>* array : arrays) {
            std::memset(array->resize(channels * stride_), 0, channels * stride_ * sizeof(float));
        }
        mask_.resize(capacity + kLanes);
        kinds_.resize(capacity);
        std::memset(sums_.resize(4 * padded()), 0, 4 * padded() * sizeof(double));
    }

    // Takes the first of these starts, which are positions in the recording.
    void open(Interval starts) {
        const Size first = starts.first - piece_.origin;
        count = min(length, starts.stop - starts.first);
        has_irregular = false;
        std::memset(mask_.begin(), 0, count * sizeof(float));
        store_lanes(spread<Floats>(-kInfinity), &mask_[count]);
        std::memset(kinds_.begin(), kConstant, count);
        for (Size channel = 0; channel < scaler_.channels; ++channel) {
            open_channel(piece_.values + channel * piece_.length + first, channel);
        }
        for (Size k = 0; has_irregular && k < count; ++k) {
            if (kinds_[k] != kRegular) mask_[k] = -kInfinity;
        }
        work_.add(work_of::kSubsequence * scaler_.channels * length);
    }

    // The same for more than share a pivot, which `group` opens in turn.
    void store(Interval starts, Subsequences& group) {
        const Size stop = min(starts.first + capacity, starts.stop);
        has_irregular = false;
        for (count = 0; starts.first + count < stop; count += group.count) {
            group.open({starts.first + count, stop});
            has_irregular |= group.has_irregular;
            std::memcpy(&kinds_[count], group.kinds_.begin(), group.count);
            std::memcpy(&mask_[count], group.mask_.begin(), (group.count + kLanes) * sizeof(float));
            for (Size channel = 0; channel < scaler_.channels; ++channel) {
                for (Size k = 0; k < group.count; k += kLanes) {
                    const Size at = channel * stride_ + count + k;
                    const auto copy = [&](Values from, Size n, Size rows_each, float* out) {
                        for (Size t = 0; t < n; ++t)
                            store_lanes(from[t], out + t * rows_each * per_step_);
                    };
                    copy(group.view(k).values(channel), length, 1, &values_[at]);
                    copy(group.view(k).means(channel), n_means(), rows_per_mean, &means_[at]);
                    store_lanes(spread<Floats>(1), &factors_[at]);
                }
            }
        }
    }

    // A subsequence is the last of these that any of its channels is. It is unsure if float32 lacks
    // the range for it, or if it may count as constant.
    enum Kind : std::uint8_t { kConstant, kRegular, kUnsure, kHasGap };
    Kind kind(Size k) const { return Kind(kinds_[k]); }

    // 0 in the lanes that hold a regular subsequence, and minus infinity in the rest.
    Floats mask(Size k) const { return load_lanes<Floats>(&mask_[k]); }

    // Some values of one channel, of a subsequence in each lane.
    struct Values {
        const float* first;
        Size step;
        Floats factors, shifts;

        LBENHANCED_INLINE Floats operator[](Size t) const {
            return add_product(shifts, load_lanes<Floats>(first + t * step), factors);
        }
    };

    // Unless they are stored, step t of the k-th subsequence is values[k + t] * factors[k] +
    // shifts[k].
    struct Terms {
        const float *values, *factors, *shifts;
    };
    Terms terms(Size channel) const {
        const Size at = channel * stride_;
        return {&values_[at], &factors_[at], &shifts_[at]};
    }

    // The subsequences from the k-th on. The bounds read this as they do a Batch.
    struct View {
        const Subsequences& all;
        Size k;

        Size length() const { return all.length; }
        Size shortest() const { return all.length; }
        LBENHANCED_INLINE Values values(Size channel) const {
            return of(all.values_, channel, 0, 1);
        }
        LBENHANCED_INLINE Values head(Size channel) const { return values(channel); }
        LBENHANCED_INLINE Values tail(Size channel) const {
            return of(all.values_, channel, all.length - 1, -1);
        }
        LBENHANCED_INLINE Values means(Size channel) const {
            return of(all.means_, channel, 0, all.rows_per_mean);
        }

    private:
        LBENHANCED_INLINE Values of(const Buffer<float>& array, Size channel, Size first,
                                    Size step) const {
            const Size at = channel * all.stride_ + k;
            return {&array[at + first * all.per_step_], step * all.per_step_,
                    load_lanes<Floats>(&all.factors_[at]), load_lanes<Floats>(&all.shifts_[at])};
        }
    };
    View view(Size k) const { return {*this, k}; }

    // kShortLanes of them in 16 bits.
    void to_shorts(Size k, Batch<Shorts>& batch) const {
        Shorts* out = batch.assign_lanes(length);
        for (Size channel = 0; channel < scaler_.channels; ++channel) {
            const Values low = view(k).values(channel), high = view(k + kLanes).values(channel);
            for (Size t = 0, m = length; t < m; ++t) *out++ = scaler_.to_shorts(low[t], high[t]);
        }
        work_.add(work_of::kTranspose * scaler_.channels * length);
    }

    Size n_means() const { return length / rows_per_mean; }

    // The means of the queries' envelopes, over the same rows as these subsequences' means.
    template <class Lanes>
    void average_envelope(Batch<Lanes>& queries, Window window, Buffer<Range<Lanes>>& means) const {
        Range<Lanes>* out = means.resize(scaler_.channels * n_means());
        const double share = 1.0 / rows_per_mean;
        for (Size channel = 0; channel < scaler_.channels; ++channel) {
            const Envelope<Lanes> envelope = queries.envelope(channel, window, length);
            for (Size first = 0; first + rows_per_mean <= length; first += rows_per_mean) {
                constexpr int kSides = 2 * kWidth<Lanes>;
                double sums[kSides] = {};
                for (Size t = first; t < first + rows_per_mean; ++t) {
                    for (int k = 0; k < kSides; ++k) sums[k] += each_lane(&envelope[t].lower)[k];
                }
                float* const sides = each_lane(&out++->lower);
                for (int k = 0; k < kSides; ++k) sides[k] = static_cast<float>(sums[k] * share);
            }
        }
    }

    const Size length, capacity;
    const bool normalise;
    Size count = 0, rows_per_mean = 1;
    bool has_irregular = false;  // Whether any may be other than regular.

private:
    // A subsequence has from so many means to twice as many.
    static constexpr Size kLeastMeans = 16;
    static constexpr int kStep = kWidth<Doubles>;

    static Size round_up(Size count) { return divide_up(count, kStep) * kStep; }
    // Room for a run of heights, with zeros on its far side and between it and the other.
    Size padded() const { return round_up(length) + kStep; }

    void open_channel(const double* x, Size channel) {
        const Size m = length, n = count, size = n + m - 1;
        const double pivot = x[m - 1], scale = choose_scale(x, size);
        double *before = sums_.begin(), *after = before + padded();
        double *means = after + padded(), *variances = means + padded();
        float* values = &values_[channel * stride_];
        // What overflows float32 here is in no regular subsequence.
        for (Size t = 0; t < m; ++t)
            values[t] = static_cast<float>(before[t] = (x[t] - pivot) * scale);
        for (Size t = 0; t < n; ++t)
            values[m - 1 + t] = static_cast<float>(after[t] = (x[m - 1 + t] - pivot) * scale);
        for (Size t = n; t < m; ++t) after[t] = 0;
        find_moments(before, after, means, variances);
        if (normalise) {
            set_scales(channel, means, variances);
        } else {
            scaler_.channel_to_floats(channel, x, size, values);
            float* factors = &factors_[channel * stride_];
            for (Size k = 0; k < n; ++k) factors[k] = 1;
        }
        average(values, size, &means_[channel * stride_]);

        const double least = max(0x1p-100, square(0x1p-49 * pivot * scale));
        const auto is_regular = [=](double variance) {
            return (variance > least) & (variance < 0x1p100);
        };
        Size n_regular = 0;
        for (Size k = 0; k < n; ++k) n_regular += is_regular(variances[k]);
        if (n_regular == n && !has_irregular) return void(std::memset(kinds_.begin(), kRegular, n));
        has_irregular = true;
        Size constant_first = m - 1, constant_stop = m;
        while (constant_first > 0 && x[constant_first - 1] == pivot) --constant_first;
        while (constant_stop < size && x[constant_stop] == pivot) ++constant_stop;
        for (Size k = 0; k < n; ++k) {
            const Kind kind = means[k] != means[k]                            ? kHasGap
                              : k >= constant_first && k + m <= constant_stop ? kConstant
                              : is_regular(variances[k]) || !normalise        ? kRegular
                                                                              : kUnsure;
            kinds_[k] = max<std::uint8_t>(kinds_[k], kind);
        }
    }

    // Subsequence k has the heights from k up to the pivot, and k after it. The two runs are summed
    // outwards, a vector at a time: each sum is the one a vector before it, and the heights
    // between.
    LBENHANCED_NO_INLINE void find_moments(const double* before, const double* after, double* means,
                                           double* variances) const {
        const Size stop = round_up(length);
        Doubles sums = {}, squares = {};
        const auto add_heights = [&](const double* first) LBENHANCED_INLINE_LAMBDA {
            Doubles some = load_lanes<Doubles>(first), some_squares = square(some);
            LBENHANCED_UNROLL
            for (int t = 1; t < kStep; ++t) {
                some += load_lanes<Doubles>(first + t);
                some_squares += square(load_lanes<Doubles>(first + t));
            }
            sums += some;
            squares += some_squares;
        };
        for (Size k = stop - kStep; k >= 0; k -= kStep) {
            add_heights(before + k);
            store_lanes(sums, means + k);
            store_lanes(squares, variances + k);
        }
        sums = squares = Doubles{};
        const Doubles share = spread<Doubles>(1.0 / length);
        for (Size k = 0; k < stop; k += kStep) {
            add_heights(after + k - (kStep - 1));
            const Doubles mean = (load_lanes<Doubles>(means + k) + sums) * share;
            store_lanes(mean, means + k);
            store_lanes((load_lanes<Doubles>(variances + k) + squares) * share - square(mean),
                        variances + k);
        }
    }

    LBENHANCED_NO_INLINE void set_scales(Size channel, const double* means,
                                         const double* variances) {
        const float unit = static_cast<float>(scaler_.scale);
        const float origin = static_cast<float>(-scaler_.centres[channel] * unit);
        float *factors = &factors_[channel * stride_], *shifts = &shifts_[channel * stride_];
        for (Size k = 0, n = count; k < n; ++k) {
            // The addend is lost in a regular variance, and spares a constant one a division by 0.
            const float factor = unit / std::sqrt(static_cast<float>(variances[k]) + FLT_MIN);
            factors[k] = factor;
            shifts[k] = origin - static_cast<float>(means[k]) * factor;
        }
    }

    // A power of two that brings a few of the values' distances from the pivot near 1.
    double choose_scale(const double* x, Size size) const {
        double largest = 0;
        const Size samples[] = {0, length / 2, size - 1};
        for (const Size t : samples) largest = max(magnitude(x[t] - x[length - 1]), largest);
        if (!(largest > 0)) return 1;
        const auto exponent = static_cast<Size>(read_as<std::uint64_t>(&largest) >> 52) - 1023;
        const std::uint64_t bits = std::uint64_t(1023 + clamp<Size>(-exponent, -1000, 500)) << 52;
        return read_as<double>(&bits);
    }

    // Means of 2, 4 and so on, each from two of the last.
    void average(const float* values, Size size, float* means) const {
        if (rows_per_mean == 1) std::memcpy(means, values, size * sizeof(float));
        for (Size width = 1; width < rows_per_mean; width *= 2, values = means) {
            for (Size t = 0; t + width < size; t += kLanes) {
                const Floats two =
                    load_lanes<Floats>(values + t) + load_lanes<Floats>(values + t + width);
                store_lanes(two * spread<Floats>(0.5), means + t);
            }
        }
    }

    const Scaler& scaler_;
    const Piece piece_;
    Work& work_;
    const Size per_step_, stride_;  // From one step to the next, and from one channel.
    Buffer<float> values_, means_, factors_, shifts_, mask_;
    Buffer<std::uint8_t> kinds_;
    Buffer<double> sums_;
};

// Constant subsequences that follow each other are all at one distance from a query. Normalised,
// all are.
class ConstantRun {
public:
    template <class Measure>
    double distance(const Subsequences& all, Size start, Measure measure) {
        if (all.normalise ? last_ < 0 : all.length == 1 || last_ + 1 != start)
            distance_ = measure();
        last_ = start;
        return distance_;
    }

private:
    Size last_ = -2;
    double distance_ = 0;
};

}  // namespace lbenhanced::LBENHANCED_ISA

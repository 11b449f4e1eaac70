// Up to m consecutive stretches of length m, in float32 and scaled as the index scales the query.
// They are never stored: a value in all lanes is one load from the recording, and a multiply-add.
//
// All of them hold one common point, the pivot. A stretch's sums run outwards from there, over its
// own values less the pivot's. So no spike, gap or offset elsewhere costs it a digit.
#pragma once

#include "../search/index.hpp"

namespace lbenhanced {
namespace {

class Stretches {
public:
    Stretches(const Index& index, Recording recording, Work& work)
        : index_(index), recording_(recording), work_(work), m_(index.longest) {
        while (rows_per_mean * 2 * kLeastMeans <= m_) rows_per_mean *= 2;
        const Size channels = index.train.channels;
        stride_ = 2 * m_ + 2 * kLanes;
        Buffer<float>* const planes[] = {&values_, &means_, &factors_, &shifts_};
        for (Buffer<float>* plane : planes) {
            std::memset(plane->resize(channels * stride_), 0, channels * stride_ * sizeof(float));
        }
        bars_.resize(m_ + kLanes);
        kinds_.resize(m_);
        sums_.resize(6 * m_);
    }

    // The most by which a value here, or a mean, differs from the float64 one, in the query's unit.
    double error() const {
        if (!recording_.normalise) return 0x1p-19 * index_.magnitude / index_.scaling.scale;
        const double of_sums = square(m_ + 2.0) * 0x1p-50;
        return of_sums < 0.01 ? std::sqrt(static_cast<double>(m_)) * (0x1p-18 + of_sums)
                              : kInfinity;
    }

    // Takes the stretches that begin at `first` and after.
    void open(Size first) {
        count = min(m_, recording_.length - m_ + 1 - first);
        has_odd_ones = false;
        for (Size k = 0; k < count; ++k) bars_[k] = 0;
        for (Size k = count; k < count + kLanes; ++k) bars_[k] = -kInfinity;
        std::memset(kinds_.begin(), kFlat, count);
        for (Size channel = 0; channel < index_.train.channels; ++channel) {
            open_channel(recording_.values + channel * recording_.length + first, channel);
        }
        for (Size k = 0; has_odd_ones && k < count; ++k) {
            if (kinds_[k] != kOrdinary) bars_[k] = -kInfinity;
        }
        work_.spend(price::kStretch * index_.train.channels * m_);
    }

    // A stretch is the last of these that any of its channels is. It is unsure if float32 lacks the
    // range for it, or if it may count as constant.
    enum Kind : std::uint8_t { kFlat, kOrdinary, kUnsure, kGappy };
    Kind kind(Size k) const { return Kind(kinds_[k]); }

    // 0 in the lanes that hold an ordinary stretch, and minus infinity in the rest.
    Floats bars(Size k) const { return load_lanes<Floats>(&bars_[k]); }

    // One channel of the stretches from the k-th on.
    struct View {
        const float *values, *means;
        Floats factors, shifts;

        LBENHANCED_INLINE Floats value(Size t) const {
            return load_lanes<Floats>(values + t) * factors + shifts;
        }
        // Of the rows from t on.
        LBENHANCED_INLINE Floats mean(Size t) const {
            return load_lanes<Floats>(means + t) * factors + shifts;
        }
    };
    LBENHANCED_INLINE View view(Size channel, Size k) const {
        const Size at = channel * stride_ + k;
        return {&values_[at], &means_[at], load_lanes<Floats>(&factors_[at]),
                load_lanes<Floats>(&shifts_[at])};
    }

    Size count = 0, rows_per_mean = 1;
    bool has_odd_ones = false;  // Whether any may be other than ordinary.

private:
    // A stretch has from so many means to twice as many.
    static constexpr Size kLeastMeans = 16;

    void open_channel(const double* x, Size channel) {
        const Size m = m_, n = count, size = n + m - 1;
        const double pivot = x[m - 1], scale = choose_scale(x, size);
        double *heights = sums_.begin(), *means = heights + 2 * m, *variances = means + m;
        for (Size t = 0; t < size; ++t) heights[t] = (x[t] - pivot) * scale;
        for (Size t = size; t < 2 * m; ++t) heights[t] = 0;
        find_moments(heights, means, variances);
        float* values = &values_[channel * stride_];
        if (recording_.normalise) {
            // What overflows here is in no ordinary stretch.
            for (Size t = 0; t < size; ++t) values[t] = static_cast<float>(heights[t]);
            set_scales(channel, means, variances);
        } else {
            Scaling own = index_.scaling;
            own.centres += channel;
            scale_series(x, 1, size, own, values);
            for (Size k = 0; k < n; ++k) factors_[channel * stride_ + k] = 1;
        }
        average(values, size, &means_[channel * stride_]);

        const double least = max(0x1p-100, square(0x1p-49 * pivot * scale));
        const auto is_ordinary = [=](double variance) {
            return (variance > least) & (variance < 0x1p100);
        };
        Size n_ordinary = 0;
        for (Size k = 0; k < n; ++k) n_ordinary += is_ordinary(variances[k]);
        if (n_ordinary == n && !has_odd_ones)
            return void(std::memset(kinds_.begin(), kOrdinary, n));
        has_odd_ones = true;
        Size flat_first = m - 1, flat_stop = m;
        while (flat_first > 0 && x[flat_first - 1] == pivot) --flat_first;
        while (flat_stop < size && x[flat_stop] == pivot) ++flat_stop;
        for (Size k = 0; k < n; ++k) {
            const Kind own = means[k] != means[k]                                 ? kGappy
                             : k >= flat_first && k + m <= flat_stop              ? kFlat
                             : is_ordinary(variances[k]) || !recording_.normalise ? kOrdinary
                                                                                  : kUnsure;
            kinds_[k] = max<std::uint8_t>(kinds_[k], own);
        }
    }

    // Stretch k has the heights from k up to the pivot, and k after it. The results are followed by
    // room for as many again.
    LBENHANCED_NO_INLINE void find_moments(const double* heights, double* means,
                                           double* variances) const {
        const Size m = m_;
        double *later = variances + m, *later_squares = later + m;
        double before = 0, before_squared = 0, after = 0, after_squared = 0;
        for (Size k = 0; k < m; ++k) {
            const double left = heights[m - 1 - k], right = heights[m - 1 + k];
            means[m - 1 - k] = before += left;
            variances[m - 1 - k] = before_squared += left * left;
            later[k] = after += right;
            later_squares[k] = after_squared += right * right;
        }
        const double share = 1.0 / m;
        for (Size k = 0; k < m; ++k) means[k] = (means[k] + later[k]) * share;
        for (Size k = 0; k < m; ++k)
            variances[k] = (variances[k] + later_squares[k]) * share - square(means[k]);
    }

    LBENHANCED_NO_INLINE void set_scales(Size channel, const double* means,
                                         const double* variances) {
        const float unit = static_cast<float>(index_.scaling.scale);
        const float origin = static_cast<float>(-index_.scaling.centres[channel] * unit);
        float *factors = &factors_[channel * stride_], *shifts = &shifts_[channel * stride_];
        for (Size k = 0, n = count; k < n; ++k) {
            // The addend is lost in an ordinary variance, and spares a flat one a division by 0.
            const float factor = unit / std::sqrt(static_cast<float>(variances[k]) + FLT_MIN);
            factors[k] = factor;
            shifts[k] = origin - static_cast<float>(means[k]) * factor;
        }
    }

    // A power of two that brings a few of the values' distances from the pivot near 1.
    double choose_scale(const double* x, Size size) const {
        double largest = 0;
        const Size samples[] = {0, m_ / 2, size - 1};
        for (const Size t : samples) largest = max(magnitude(x[t] - x[m_ - 1]), largest);
        return largest > 0 ? std::ldexp(1.0, min(-std::ilogb(largest), 500)) : 1;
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

    const Index& index_;
    const Recording recording_;
    Work& work_;
    const Size m_;
    Size stride_ = 0;
    Buffer<float> values_, means_, factors_, shifts_, bars_;
    Buffer<std::uint8_t> kinds_;
    Buffer<double> sums_;
};

}  // namespace
}  // namespace lbenhanced

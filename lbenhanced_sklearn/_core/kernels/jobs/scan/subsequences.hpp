// Up to m consecutive subsequences of length m, in float32 and scaled as the query is.
// They are never stored: a value in all lanes is one load from the recording, and a multiply-add.
//
// All of them hold one common point, the pivot. A subsequence's sums run outwards from there, over
// its own values less the pivot's. So no spike, gap or offset elsewhere costs it a digit.
#pragma once

#include "base/work.hpp"
#include "exact/float32.hpp"
#include "isa/lanes.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Subsequences {
public:
    Subsequences(const ScanRequest& request, const Scaler& scaler, Work& work)
        : length(request.query.lengths[0]),
          scaler_(scaler),
          piece_(request.piece),
          normalise_(request.normalise),
          work_(work) {
        while (rows_per_mean * 2 * kLeastMeans <= length) rows_per_mean *= 2;
        const Size channels = scaler.channels;
        stride_ = 2 * length + 2 * kLanes;
        Buffer<float>* const arrays[] = {&values_, &means_, &factors_, &shifts_};
        for (Buffer<float>* array : arrays) {
            std::memset(array->resize(channels * stride_), 0, channels * stride_ * sizeof(float));
        }
        mask_.resize(length + kLanes);
        kinds_.resize(length);
        sums_.resize(6 * length);
    }

    // Takes the subsequences that begin at `first` and after.
    void open(Size first) {
        count = min(length, piece_.length - length + 1 - first);
        has_irregular = false;
        for (Size k = 0; k < count; ++k) mask_[k] = 0;
        for (Size k = count; k < count + kLanes; ++k) mask_[k] = -kInfinity;
        std::memset(kinds_.begin(), kConstant, count);
        for (Size channel = 0; channel < scaler_.channels; ++channel) {
            open_channel(piece_.values + channel * piece_.length + first, channel);
        }
        for (Size k = 0; has_irregular && k < count; ++k) {
            if (kinds_[k] != kRegular) mask_[k] = -kInfinity;
        }
        work_.add(work_of::kSubsequence * scaler_.channels * length);
    }

    // A subsequence is the last of these that any of its channels is. It is unsure if float32 lacks
    // the range for it, or if it may count as constant.
    enum Kind : std::uint8_t { kConstant, kRegular, kUnsure, kHasGap };
    Kind kind(Size k) const { return Kind(kinds_[k]); }

    // 0 in the lanes that hold a regular subsequence, and minus infinity in the rest.
    Floats mask(Size k) const { return load_lanes<Floats>(&mask_[k]); }

    // One channel of the subsequences from the k-th on.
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

    const Size length;
    Size count = 0, rows_per_mean = 1;
    bool has_irregular = false;  // Whether any may be other tha regular.

private:
    // A subsequence has from so many means to twice as many.
    static constexpr Size kLeastMeans = 16;

    void open_channel(const double* x, Size channel) {
        const Size m = length, n = count, size = n + m - 1;
        const double pivot = x[m - 1], scale = choose_scale(x, size);
        double *heights = sums_.begin(), *means = heights + 2 * m, *variances = means + m;
        for (Size t = 0; t < size; ++t) heights[t] = (x[t] - pivot) * scale;
        for (Size t = size; t < 2 * m; ++t) heights[t] = 0;
        find_moments(heights, means, variances);
        float* values = &values_[channel * stride_];
        if (normalise_) {
            // What overflows here is in no regular subsequence.
            for (Size t = 0; t < size; ++t) values[t] = static_cast<float>(heights[t]);
            set_scales(channel, means, variances);
        } else {
            scaler_.channel_to_floats(channel, x, size, values);
            for (Size k = 0; k < n; ++k) factors_[channel * stride_ + k] = 1;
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
                              : is_regular(variances[k]) || !normalise_       ? kRegular
                                                                              : kUnsure;
            kinds_[k] = max<std::uint8_t>(kinds_[k], kind);
        }
    }

    // Subsequence k has the heights from k up to the pivot, and k after it. The results are
    // followed by room for as many again.
    LBENHANCED_NO_INLINE void find_moments(const double* heights, double* means,
                                           double* variances) const {
        const Size m = length;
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

    const Scaler& scaler_;
    const Piece piece_;
    const bool normalise_;
    Work& work_;
    Size stride_ = 0;
    Buffer<float> values_, means_, factors_, shifts_, mask_;
    Buffer<std::uint8_t> kinds_;
    Buffer<double> sums_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

// How a job's series and its metric are brought into float32, and from there into 16 bits.
//
// A value x becomes float32(clamp((x - centre) * scale)). Its 16-bit form is the integer nearest to
// that times a gain, clamped. Clamping never lengthens a difference, so only the roundings need a
// margin: float32.hpp and int16.hpp have those.
#pragma once

#include "base/buffer.hpp"
#include "host/layout.hpp"
#include "isa/lanes.hpp"
#include "measures/catalogue.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Far above scaled data, which is near 1, and low enough that no sum of squares overflows.
constexpr double kClampAt = 0x1p40;
// Lesser values become 0, so that no square is subnormal: those are slow on many CPUs.
constexpr float kFlushBelow = 0x1p-40f;
// The 16-bit form lengthens a difference by less than this many of its units.
constexpr double kShortError = 1.01;

class Scaler : public Scaling {
public:
    // The centres and the scale are those that suit `typical`.
    Scaler(SeriesSet typical, const Metric& given, Monitor monitor)
        : channels(typical.channels), traits(Traits::of(given)) {
        static_cast<Scaling&>(*this) = choose_scaling(typical, centres_.resize(channels), monitor);
        gain = static_cast<float>(kShortMax / usual_max);
        // Parameters are clamped and flushed, as values are.
        metric = convert_costs(given, [&](double cost) {
            const double scaled =
                min(traits.norm.rescale(cost, scale), traits.norm.power(kClampAt));
            return scaled < 0x1p-120 ? 0 : scaled;
        });
    }

    // Scales the values of one channel, and returns their largest magnitude after that.
    float channel_to_floats(Size channel, const double* values, Size count, float* out) const {
        const double centre = centres[channel], factor = scale;
        std::int32_t largest = 0;  // As bits, which compilers reduce in vectors.
        for (Size t = 0; t < count; ++t) {
            const double scaled = (values[t] - centre) * factor;
            const float value = static_cast<float>(clamp(scaled, -kClampAt, kClampAt));
            const std::int32_t size = read_as<std::int32_t>(&value) & 0x7FFFFFFF;
            out[t] = size < read_as<std::int32_t>(&kFlushBelow) ? 0 : value;
            largest = max(largest, size);
        }
        return read_as<float>(&largest);
    }

    // The same for a (channels, length) series.
    float to_floats(const double* series, Size length, float* out) const {
        float largest = 0;
        for (Size k = 0; k < channels; ++k)
            largest =
                max(largest, channel_to_floats(k, series + k * length, length, out + k * length));
        return largest;
    }

    LBENHANCED_INLINE Shorts to_shorts(Floats first, Floats second) const {
        const Floats factor = spread<Floats>(gain);
        return max(round_both(first * factor, second * factor), Shorts::all(-kShortMax));
    }

    void to_shorts(const float* values, Size count, Short* out) const {
        const auto convert = [this](const float* some, Short* to) LBENHANCED_INLINE_LAMBDA {
            store_lanes(to_shorts(load_lanes<Floats>(some), load_lanes<Floats>(some + kLanes)), to);
        };
        if (count < kShortLanes) {
            float padded[kShortLanes] = {};
            Short all[kShortLanes];
            std::memcpy(padded, values, count * sizeof(float));
            convert(padded, all);
            return void(std::memcpy(out, all, count * sizeof(Short)));
        }
        for (Size t = 0; t + kShortLanes < count; t += kShortLanes) convert(values + t, out + t);
        convert(values + count - kShortLanes, out + count - kShortLanes);
    }

    // The least that deleting a value costs its channel, in 16 bits and rounded down. Channels that
    // share a path share its penalty.
    Short least_deletion() const {
        return traits.allows(kDeletionBounds) ? round_down(penalty_per_channel()) : kShortMax;
    }

    // The same for each value of a scaled series. No step deletes a channel's first.
    void least_deletions(const float* series, Size length, Short* out) const {
        const float penalty = penalty_per_channel();
        under(metric, [&](auto measure) {
            using M = decltype(measure);
            out[0] = kShortMax;
            for (Size t = 1; t < channels * length; ++t) {
                if constexpr (kAllows<M, kDeletionBounds>) {
                    const Point<float> point = {series + t, series + t - 1, 0, 1};
                    out[t] = round_down(M::least_deletion(M::value_term(point, penalty), penalty));
                } else {
                    out[t] = kShortMax;
                }
            }
        });
        for (Size k = 1; k < channels; ++k) out[k * length] = kShortMax;
    }

    // No value was further than this from its centre, if its scaled form has this magnitude.
    double extent_of(float magnitude) const {
        if (magnitude >= kClampAt) return kInfinity;
        return (magnitude + 2.0 * kFlushBelow) * (1 + 0x1p-20) / scale;
    }

    const Size channels;
    const Traits traits;
    float gain;
    Metric metric;  // For the scaled series.

private:
    float penalty_per_channel() const {
        return static_cast<float>(Traits::of(metric).penalty / (traits.independent ? 1 : channels));
    }
    LBENHANCED_INLINE Short round_down(float cost) const {
        return static_cast<Short>(static_cast<int>(min<float>(cost * gain, kShortMax)));
    }

    Buffer<double> centres_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

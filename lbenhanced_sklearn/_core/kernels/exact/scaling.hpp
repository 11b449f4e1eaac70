// How a job's series and its metric are brought into float32, and from there into 16 bits.
//
// A value x becomes float32(clamp((x - centre) * scale)). Its 16-bit form is the integer nearest to
// that times a gain, clamped. Clamping never lengthens a difference, so only the roundings need a
// margin: float32.hpp and int16.hpp have those.
#pragma once

#include "base/buffer.hpp"
#include "host/layout.hpp"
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

    void to_shorts(const float* values, Size count, Short* out) const {
        const float factor = gain;
        for (Size t = 0; t < count; ++t) {
            // Adding 1.5 * 2^23 leaves the nearest integer in the low bits.
            const float sum = clamp<float>(values[t] * factor, -kShortMax, kShortMax) + 0x1.8p23f;
            out[t] = static_cast<Short>(read_as<std::int32_t>(&sum));
        }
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
    Buffer<double> centres_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

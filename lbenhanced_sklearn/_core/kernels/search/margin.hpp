// The margin that keeps float32 from losing a neighbour. docs/engine.md has the proof in full.
//
// A value x is scaled to float32(clamp((x - centre) * scale)). Clamping never lengthens a
// difference. Rounding moves a value by at most u = 2^-24 of itself, and |b| <= |a| + |a - b|, so
// it moves a difference d by at most u * (2 * max|a| + |d|): the margin depends on the query alone,
// and an outlier among the candidates does not widen it.
#pragma once

#include "../layout.hpp"
#include "../measures/catalogue.hpp"
#include "../measures/weights.hpp"

namespace lbenhanced {
namespace {

// Far above scaled data, which is near 1, and low enough that no sum of squares overflows.
constexpr double kClampAt = 0x1p40;
// Lesser values become 0, so that no square is subnormal: those are slow on many CPUs.
constexpr float kFlushBelow = 0x1p-40f;

// Scales a (channels, length) series, and returns its largest magnitude after that.
float scale_series(const double* series, Size channels, Size length, Scaling scaling, float* out) {
    std::int32_t largest = 0;  // As bits, which compilers reduce in vectors.
    for (Size channel = 0; channel < channels; ++channel, series += length, out += length) {
        const double centre = scaling.centres[channel];
        for (Size t = 0; t < length; ++t) {
            const double scaled = (series[t] - centre) * scaling.scale;
            const float value = static_cast<float>(clamp(scaled, -kClampAt, kClampAt));
            const std::int32_t size = read_as<std::int32_t>(&value) & 0x7FFFFFFF;
            out[t] = size < read_as<std::int32_t>(&kFlushBelow) ? 0 : value;
            largest = max(largest, size);
        }
    }
    return read_as<float>(&largest);
}

// No value was larger than this before it was rounded to this magnitude, or clamped.
double extent_of(float magnitude) {
    return magnitude < kClampAt ? (magnitude + 2.0 * kFlushBelow) * (1 + 0x1p-20) : kInfinity;
}

// The 16-bit form of a scaled value is the integer nearest to it times a `gain`, clamped. That
// lengthens a difference by less than this many units.
constexpr double kShortError = 1.01;

void round_to_shorts(const float* values, Size count, float gain, Short* out) {
    for (Size t = 0; t < count; ++t) {
        // Adding 1.5 * 2^23 leaves the nearest integer in the low bits.
        const float sum = clamp<float>(values[t] * gain, -kShortMax, kShortMax) + 0x1.8p23f;
        out[t] = static_cast<Short>(read_as<std::int32_t>(&sum));
    }
}

// The metric for scaled series. Its parameters are clamped and flushed, as values are.
Metric scale_metric(Metric metric, double scale) {
    const Norm norm = Traits::of(metric).norm;
    const auto convert = [&](double parameter) {
        const double scaled = min(norm.rescale(parameter, scale), norm.power(kClampAt));
        return scaled < 0x1p-120 ? 0 : scaled;
    };
    metric.penalty = convert(metric.penalty);
    metric.stiffness = convert(metric.stiffness);
    return metric;
}

// Float32 takes weights in units of the least that a query can meet, so a bound may ignore them. A
// weight multiplies the rounding of its difference too, so they are capped: at 256 times, in
// distance, the least in a table of the query's own length.
Weighting choose_weighting(const Metric& metric, Size n_rows, Size longest) {
    const Traits traits = Traits::of(metric);
    if (!traits.is_weighted) return {};
    const double unit = weight_of(metric.steepness, 0, max(n_rows, longest));
    const double most = min(traits.norm.power(256) * weight_of(metric.steepness, 0, n_rows), 1.0);
    return {unit, min(most / unit, 0x1p80)};
}

// Converts between one query's exact distances and its float32 costs, erring to the safe side.
class Margin {
public:
    Margin() = default;

    // `n_links` is at least the length of any path, and `magnitude` is from scale_series.
    Margin(float magnitude, Size n_links, Size channels, double scale, const Traits& traits,
           Weighting weighting)
        : norm_(traits.norm), is_one_sided_(traits.is_weighted) {
        scale /= norm_.root(weighting.unit);
        // A skip compares two of the candidate's values. They may be far from the query's, by as
        // much as all the path's differences together.
        const double straying = traits.skips ? 5.0 * n_links : 0;
        const double relative =
            (n_roundings(n_links, channels, traits.has_toll) + straying) * 0x1p-24;
        // The error of one difference: rounding, flushing, and underflow in float64.
        const double per_term =
            (0x1.1p-23 * magnitude + 2.01 * kFlushBelow) * norm_.root(weighting.most) +
            norm_.root(0x1p-1072) * scale;
        if (relative < 0.5 && magnitude < kClampAt / 4 && scale < kInfinity) {
            scale_ = scale;
            factor_ = 1 / (1 - relative);
            offset_ = per_term * norm_.root(static_cast<double>(n_links) * channels);
            clamped_from_ = norm_.power(kClampAt / 4) / (traits.skips ? n_links : 1);
        }
    }

    bool is_finite() const { return offset_ < kInfinity; }

    // Whether a float32 cost is only a lower bound, since its weights are capped.
    bool is_one_sided() const { return is_one_sided_; }

    // No candidate within `distance` has a float32 bound or cost above this.
    float cutoff_for(double distance) const {
        return static_cast<float>(
            min<double>(norm_.power(distance * scale_ + offset_) * factor_, FLT_MAX));
    }

    // No candidate with a path of this float32 cost is further than this.
    double furthest(float cost) const {
        if (is_one_sided_ || cost >= clamped_from_) return kInfinity;
        return (norm_.root(cost * factor_) + offset_) / scale_;
    }

private:
    Norm norm_;
    bool is_one_sided_ = false;
    // By default float32 decides nothing, and every candidate goes on to float64.
    double scale_ = 1, factor_ = 1, offset_ = kInfinity;
    double clamped_from_ = 0;  // A path with a clamped value or parameter costs at least this.
};

// Converts between costs and the sweep's sums of 16-bit squares, erring to the safe side.
class SweepMargin {
public:
    // No candidate within a cutoff has a sum, or a coarse sum, above these.
    struct Limits {
        float whole, coarse;
    };

    SweepMargin() = default;

    // A coarse sum has `n_means` terms, each of which stands for `weight` of the `n_terms`.
    SweepMargin(float gain, Size n_terms, int weight, Size n_means)
        : gain_(gain), weight_(static_cast<float>(weight)) {
        slack_ = static_cast<float>(kShortError * std::sqrt(static_cast<double>(n_terms)));
        coarse_slack_ = slack_ + std::sqrt(weight_ * n_means);
        share_ = static_cast<float>(max(1 - (n_terms / 2 + 24) * 0x1p-24, 0x1p-24));
    }

    Limits limits(float cutoff) const {
        const double root = gain_ * std::sqrt(double{cutoff});
        const auto limit = [&](double sum) {
            return static_cast<float>(min<double>(sum / share_, FLT_MAX));
        };
        return {limit(square(root + slack_)), limit(square(root + coarse_slack_) / weight_)};
    }

    // A lower bound on the cost.
    LBENHANCED_INLINE float cost_of(float sum) const {
        return square(max(std::sqrt(sum * share_) - slack_, 0.0f) * (share_ / gain_));
    }

    // Whether rounding, or clamping a query of this magnitude, may cost the bound much of its
    // power.
    bool blurs(float magnitude, float cutoff) const {
        return magnitude * gain_ > 1.25f * kShortMax ||
               square(slack_) > square(kMaxBlur * gain_) * cutoff;
    }

private:
    static constexpr float kMaxBlur = 0.04f;  // As a share of the cutoff's root.

    float gain_ = 1, weight_ = 1, slack_ = 0, coarse_slack_ = 0, share_ = 1;
};

}  // namespace
}  // namespace lbenhanced

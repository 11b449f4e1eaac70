// The margin that keeps float32 from losing a neighbour. docs/proofs.md has the proof in full.
//
// Rounding moves a scaled value by at most u = 2^-24 of itself, and |b| <= |a| + |a - b|. So it
// moves a difference d by at most u * (2 * max|a| + |d|): the margin depends on the query alone,
// and an outlier among the candidates does not widen it.
#pragma once

#include "exact/float64.hpp"
#include "exact/scaling.hpp"
#include "measures/weights.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Converts between one query's exact distances and its float32 totals, erring to the safe side.
class Margin {
public:
    Margin() = default;

    // For a query of this length and scaled magnitude, and candidates no longer than `longest`.
    Margin(const Scaler& scaler, float magnitude, Size length, Size longest)
        : norm_(scaler.traits.norm), has_weights_(scaler.traits.reads(kWeight)) {
        const Traits& traits = scaler.traits;
        if (has_weights_) weighting_ = choose_weighting(scaler, length, longest);
        const Size n_links = length + longest;  // No path has more.
        const double scale = scaler.scale / norm_.root(weighting_.unit);
        root_of_terms_ = norm_.root(static_cast<double>(n_links) * scaler.channels);
        // A value term compares two of the candidate's values. They may be far from the query's, by
        // as much as all the path's differences together.
        const bool strays = traits.reads(kValueTerms);
        const double relative = (n_roundings(n_links, scaler.channels, traits.reads(kPenalty)) +
                                 (strays ? 5.0 * n_links : 0)) *
                                0x1p-24;
        // The error of one difference: rounding, flushing, and underflow in float64.
        const double per_term =
            (0x1.1p-23 * magnitude + 2.01 * kFlushBelow) * norm_.root(weighting_.most) +
            norm_.root(0x1p-1072) * scale;
        if (traits.allows(kFloat32) && relative < 0.5 && magnitude < kClampAt / 4 &&
            scale < kInfinity) {
            scale_ = scale;
            factor_ = 1 / (1 - relative);
            offset_ = per_term * root_of_terms_;
            clamped_from_ = norm_.power(kClampAt / 4) / (strays ? n_links : 1);
        }
    }

    // For candidates whose every value may be off by this much, in the series' own units, before it
    // is scaled. A difference may hold two such values. `furthest` does not allow for them.
    void allow_for_error(double error) {
        slack_ = 2 * error * root_of_terms_ * norm_.root(weighting_.unit * weighting_.most);
    }

    // If it is not, float32 decides nothing, and every candidate goes on to float64.
    bool is_finite() const { return offset_ < kInfinity; }

    Weighting weighting() const { return weighting_; }
    // Weights are capped, so with them a float32 total is only a lower bound, and cannot tighten a
    // cutoff.
    bool has_weights() const { return has_weights_; }

    // No candidate within `distance` has a float32 bound or total above this.
    float cutoff_for(double distance) const {
        const double root = (distance + slack_) * scale_ + offset_;
        return static_cast<float>(min<double>(norm_.power(root) * factor_, FLT_MAX));
    }

    // No candidate with a path of this float32 total is further than this.
    double furthest(float total) const {
        if (has_weights_ || total >= clamped_from_) return kInfinity;
        return (norm_.root(total * factor_) + offset_) / scale_;
    }

private:
    // Float32 takes weights in units of the least that the query can meet, so a bound may ignore
    // them. A weight multiplies the rounding of its difference too, so they are capped: at 256
    // times, in distance, the least in a table of the query's own length.
    static Weighting choose_weighting(const Scaler& scaler, Size length, Size longest) {
        const Traits& traits = scaler.traits;
        const double unit = least_weight(traits, scaler.metric, max(length, longest));
        const double most = traits.norm.power(256) * least_weight(traits, scaler.metric, length);
        return {unit, min(min(most, 1.0) / unit, 0x1p80)};
    }

    Norm norm_;
    bool has_weights_ = false;
    Weighting weighting_;
    double root_of_terms_ = 0, slack_ = 0, scale_ = 1, factor_ = 1, offset_ = kInfinity;
    double clamped_from_ = 0;  // A path with a clamped value or parameter costs at least this.
};

// A query in float32 and in 16 bits, with its margin. The search and the scan both start here.
struct ScaledQuery {
    void assign(const Scaler& scaler, const double* series, Size length, Size longest_candidate) {
        const Size size = scaler.channels * length;
        magnitude = scaler.to_floats(series, length, floats.resize(size));
        scaler.to_shorts(floats.begin(), size, shorts.resize(size));
        if (scaler.traits.norm.is_absolute)
            scaler.least_deletions(floats.begin(), length, deletions.resize(size));
        margin = {scaler, magnitude, length, longest_candidate};
    }

    Buffer<float> floats;
    Buffer<Short> shorts;
    Buffer<Short> deletions;  // Under absolute costs: the least that deleting each value costs.
    float magnitude = 0;
    Margin margin;
};

// The most by which a value that a scan reads, or a mean of some, differs from the float64 one.
// Raw values err only in their means. Normalised ones are at most 2 * sqrt(m) before they are
// rounded, and also have the error of their variance.
inline double raw_scan_error(const Scaler& scaler, const ScaledQuery& query) {
    return 0x1p-19 * query.magnitude / scaler.scale;
}
inline double normalised_scan_error(Size m) {
    const double of_sums = square(m + 2.0) * 0x1p-50;
    return of_sums < 0.01 ? std::sqrt(static_cast<double>(m)) * (0x1p-18 + of_sums) : kInfinity;
}

}  // namespace lbenhanced::LBENHANCED_ISA

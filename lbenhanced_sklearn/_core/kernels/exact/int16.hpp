// The margins that keep 16 bits from losing a neighbour. docs/proofs.md has the proofs in full.
//
// Each of N differences is lengthened by less than kShortError. So by the triangle inequality, a
// sum whose float32 form is within a cutoff has a root of at most gain * root(cutoff) + error *
// root(N).
#pragma once

#include "exact/scaling.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// Converts between float32 totals and the sums of 16-bit costs that the lower bounds give.
class SweepMargin {
public:
    // No candidate within a cutoff has an LB_Enhanced, or an LB_PAA, above these.
    struct Limits {
        float enhanced, paa;
    };

    SweepMargin() = default;

    // LB_PAA has `n_means` terms, each of which stands for `rows_per_mean` of the `n_terms`.
    SweepMargin(const Scaler& scaler, Size n_terms, int rows_per_mean = 1, Size n_means = 0)
        : norm_(scaler.traits.norm),
          gain_(scaler.gain),
          rows_per_mean_(static_cast<float>(rows_per_mean)) {
        slack_ = static_cast<float>(kShortError * norm_.root(static_cast<double>(n_terms)));
        paa_slack_ = slack_ + std::sqrt(rows_per_mean_ * n_means);  // Means are rounded down.
        share_ = static_cast<float>(max(1 - (n_terms / 2 + 24) * 0x1p-24, 0x1p-24));
    }

    Limits limits(float cutoff) const {
        const double root = gain_ * norm_.root(cutoff);
        const auto limit = [&](double sum) {
            return static_cast<float>(min<double>(sum / share_, FLT_MAX));
        };
        return {limit(norm_.power(root + slack_)),
                limit(square(root + paa_slack_) / rows_per_mean_)};
    }

    // Turns each sum into the lower bound on the float32 total that it stands for.
    LBENHANCED_INLINE void to_bounds(float* sums, Size count) const {
        const float share = share_, slack = slack_, per_unit = share_ / gain_;
        const auto distance = [=](float root) { return max(root - slack, 0.0f) * per_unit; };
        if (norm_.is_absolute) {
            for (Size k = 0; k < count; ++k) sums[k] = distance(sums[k] * share);
        } else {
            for (Size k = 0; k < count; ++k) sums[k] = square(distance(std::sqrt(sums[k] * share)));
        }
    }

    // The other way: no more than the exact sum that gave a bound.
    LBENHANCED_INLINE float sum_from(float bound) const {
        const float root = gain_ * (norm_.is_absolute ? bound : std::sqrt(bound)) + slack_;
        return bound > 0 ? (norm_.is_absolute ? root : square(root)) : 0;
    }

    // Whether rounding, or clamping a query of this magnitude, may weaken the bound much.
    bool is_imprecise(float magnitude, float cutoff) const {
        return magnitude * gain_ > 1.25f * kShortMax ||
               norm_.power(slack_) > norm_.power(kMaxSlack * gain_) * cutoff;
    }

private:
    static constexpr float kMaxSlack = 0.04f;  // As a share of the cutoff's root.

    Norm norm_;
    float gain_ = 1, rows_per_mean_ = 1, slack_ = 0, paa_slack_ = 0, share_ = 1;
};

// How one lane of the sieve amplifies its differences, so that its cutoff is near the largest sum.
struct Amplification {
    float cutoff;
    Short whole, fraction;  // The factor is whole - fraction / 2^16.
    Short limit;            // No pair within the cutoff has a total above this.
    double factor;
    double per_total;  // The lane's units in one unit of a float32 total.
};

// Converts between float32 totals and those of DTW in 16 bits.
class SieveMargin {
public:
    // Rounding each square down costs a path up to 1 a term, of about 32,000.
    static constexpr Size kMaxTerms = 8192;

    SieveMargin() = default;

    // No path has more than `n_terms` differences.
    SieveMargin(const Scaler& scaler, Size n_terms)
        : norm_(scaler.traits.norm), gain_(scaler.gain), n_terms_(n_terms) {
        rounding_ = kShortError * norm_.root(static_cast<double>(n_terms));
        if (norm_.is_absolute) {
            truncation_ = static_cast<double>(n_terms);
            root_limit_ = kAbsoluteLimit - truncation_;
        } else {
            unit_ = 0x1p16;
            truncation_ = std::sqrt(2.0 * n_terms);
            root_limit_ = min(std::sqrt(0x1p16 * kUnitsPerTerm * n_terms), kRootLimit);
        }
        const double least_factor = norm_.is_absolute ? kLeastAbsoluteFactor : kLeastFactor;
        least_cutoff_ = norm_.power(rounding_ / (kMaxSlack * gain_));
        greatest_cutoff_ = norm_.power(root_limit_ / (least_factor * gain_));
    }

    // Whether this cutoff fits in 16 bits, and whether its margin is also small enough to rule much
    // out.
    bool fits(float cutoff) const { return cutoff <= greatest_cutoff_; }
    bool serves(float cutoff) const { return cutoff >= least_cutoff_ && fits(cutoff); }

    Amplification amplification_for(float cutoff) const {
        const double root = gain_ * norm_.root(cutoff) + rounding_;
        const double wanted =
            min(root_limit_ / root, norm_.is_absolute ? kMaxAbsoluteFactor : kInfinity);
        const Size steps = static_cast<Size>(0x1p16 * wanted) | 1;  // Never a half.
        const Size whole = (steps + 0x8000) >> 16;
        const double factor = steps * 0x1p-16;
        const double limit = norm_.power(factor * root + truncation_) / unit_ + 1;
        return {cutoff,
                static_cast<Short>(whole),
                static_cast<Short>((whole << 16) - steps),
                static_cast<Short>(limit),
                factor,
                norm_.power(factor * gain_) / unit_};
    }

    // A lower bound on a pair's float32 total, and an estimate of it.
    float bound_from(Short total, const Amplification& lane) const {
        const double root = (norm_.root(total * unit_) - truncation_) / lane.factor - rounding_;
        return static_cast<float>(norm_.power(max(root, 0.0) / gain_));
    }
    double estimate_from(Short total, const Amplification& lane) const {
        const Size rounded_off = norm_.is_absolute ? 0 : n_terms_ / 4;
        return (total + rounded_off) / lane.per_total;
    }

private:
    // The amplified root of a cutoff, with its slack. Squared and divided by 2^16, it leaves room
    // under kShortMax for the truncation, and for the last digit of the least factor.
    static constexpr double kRootLimit = 46000, kLeastFactor = 0x1p-7;
    // The same two under absolute costs. There a greater factor would add no digit, and below a
    // half no difference wraps.
    static constexpr double kAbsoluteLimit = 32200, kLeastAbsoluteFactor = 0x1p-10;
    static constexpr double kMaxAbsoluteFactor = 0.499;
    // A cutoff has this many units for each term of the longest path. More lose less by rounding
    // squares down, and fewer let larger differences through before they wrap.
    static constexpr double kUnitsPerTerm = 16;
    // Where rounding adds more than this share to the cutoff's root, too little is ruled out.
    static constexpr double kMaxSlack = 0.2;

    Norm norm_;
    float gain_ = 1;
    Size n_terms_ = 0;
    double unit_ = 1;  // Of a lane's total: a square loses its low 16 bits.
    // What the 16-bit form adds to a path's root, and what amplifying adds to its amplified root.
    double rounding_ = 0, truncation_ = 0;
    double root_limit_ = 0, least_cutoff_ = kInfinity, greatest_cutoff_ = 0;
};

}  // namespace lbenhanced::LBENHANCED_ISA

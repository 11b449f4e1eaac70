// DTW on the 16-bit form, in twice the lanes of float32. It never overstates a cost by more than
// its limits allow for, so it can rule pairs out.
//
// Each lane's differences are amplified, so that its cutoff is near the largest sum.
#pragma once

#include "../dtw/dtw.hpp"
#include "index.hpp"

namespace lbenhanced {
namespace {

class ShortDtw {
public:
    ShortDtw(const Index& index, Work& work)
        : index_(index),
          norm_(index.traits.norm),
          unit_(norm_.is_absolute ? 1 : 0x1p16),
          work_(work),
          dtw_(work) {}

    void open(Size n_rows) {
        for (Gain& gain : gains_) gain.cutoff = -1;
        n_terms_ = (n_rows + index_.longest) * index_.train.channels;
        const Band band =
            Band::of(index_.settings.metric.window, n_rows, index_.longest, index_.longest);
        takes_shape_ = n_terms_ <= kMaxTerms && n_terms_ / 2 * band.width() >= kMinCells &&
                       !index_.traits.is_weighted;
        rounding_ = kShortError * norm_.root(static_cast<double>(n_terms_));
        if (norm_.is_absolute) {
            flooring_ = static_cast<double>(n_terms_);
            root_limit_ = kAbsoluteLimit - flooring_;
        } else {
            flooring_ = std::sqrt(2.0 * n_terms_);
            root_limit_ = min(std::sqrt(0x1p16 * kUnitsPerTerm * n_terms_), kRootLimit);
        }
        const double least_gain = norm_.is_absolute ? kLeastAbsoluteGain : kLeastGain;
        least_cutoff_ = norm_.power(rounding_ / (kMaxSlack * index_.short_gain));
        greatest_cutoff_ = norm_.power(root_limit_ / (least_gain * index_.short_gain));
    }

    // Whether 16 bits could rule much out at this float32 cutoff.
    bool takes(float cutoff) const {
        return takes_shape_ && cutoff >= least_cutoff_ && cutoff <= greatest_cutoff_;
    }

    void set_cutoff(int lane, float cutoff) {
        if (cutoff != gains_[lane].cutoff) set_gain(lane, cutoff);
    }

    // Returns a bit for each lane that may be within its cutoff.
    unsigned run(Batch<Shorts>& queries, bool are_same_queries, Batch<Shorts>& candidates) {
        has_rows_ &= are_same_queries;
        costs_ = dtw_.costs(queries, candidates, index_.scaled.metric, limits_, true, amplify_);
        if (!at_most(costs_, limits_)) return 0;
        unsigned live = 0;
        for (int lane = 0; lane < candidates.count(); ++lane)
            live |= unsigned{each_lane(&costs_)[lane] <= gains_[lane].limit} << lane;
        return live;
    }

    // A lower bound on a live lane's float32 cost, and a guess at that cost.
    float least_cost(int lane) const {
        const double cost = each_lane(&costs_)[lane];
        const double root = (norm_.root(cost * unit_) - flooring_) / gains_[lane].total - rounding_;
        return static_cast<float>(norm_.power(max(root, 0.0) / index_.short_gain));
    }
    double likely_cost(int lane) const {
        const Size rounded_off = norm_.is_absolute ? 0 : n_terms_ / 4;
        return (each_lane(&costs_)[lane] + rounded_off) / gains_[lane].of_costs;
    }

    Size n_cells() const { return dtw_.n_cells(); }

private:
    // Rounding each square down costs a path up to 1 a term, of about 32,000.
    static constexpr Size kMaxTerms = 8192;
    // A smaller table takes less time to screen than to amplify.
    static constexpr Size kMinCells = 128;
    // The amplified root of a cutoff, with its slack. Squared and divided by 2^16, it leaves room
    // under kShortMax for the flooring, and for the last digit of a gain of at least kLeastGain.
    static constexpr double kRootLimit = 46000, kLeastGain = 0x1p-7;
    // The same two under absolute costs. There a greater gain would add no digit, and below a half
    // no difference wraps.
    static constexpr double kAbsoluteLimit = 32200, kLeastAbsoluteGain = 0x1p-10;
    static constexpr double kMaxAbsoluteGain = 0.499;
    // A cutoff has this many units for each term of the longest path. More lose less by rounding
    // squares down, and fewer let larger differences through before they wrap.
    static constexpr double kUnitsPerTerm = 16;
    // Where rounding adds more than this share to the cutoff's root, too little is ruled out.
    static constexpr double kMaxSlack = 0.2;

    // Multiplies by whole - fraction / 2^16, and errs by less than 1.
    struct Amplify {
        Shorts whole, fraction;
        ShortDtw* owner;

        LBENHANCED_INLINE Shorts operator()(Shorts value) const {
            return value * whole - high_product(value, fraction);
        }

        // Rounds down.
        template <class>
        LBENHANCED_NO_INLINE Shorts rate(double parameter) const {
            Shorts rates;
            for (int lane = 0; lane < kShortLanes; ++lane) {
                const double own = parameter * owner->gains_[lane].of_costs;
                each_lane(&rates)[lane] = static_cast<Short>(min<double>(own, kShortMax));
            }
            return rates;
        }

        // Amplified values wrap and lose their order, which the look-ahead needs and DTW does not.
        LBENHANCED_NO_INLINE void apply(Table<Shorts>& table, Size channel) const {
            const bool has_rows = channel == 0 && owner->has_rows_;
            if (!has_rows) copy(table.query, table.channels, table.n_rows, owner->rows_);
            owner->has_rows_ = channel == 0;
            copy(table.candidates, table.channels, table.n_columns, owner->columns_);
            table.query = owner->rows_.begin();
            table.candidates = owner->columns_.begin();
            table.query_stride = stride_for(table.n_rows);
            table.candidate_stride = stride_for(table.n_columns);
        }

        // At an even stride, the channels of a cell could all fall in one set of the cache.
        static Size stride_for(Size length) { return length | 1; }

        void copy(const Shorts* values, Size channels, Size length,
                  Buffer<Shorts>& amplified) const {
            const Amplify own = *this;
            Shorts* out = amplified.resize(channels * stride_for(length));
            for (Size channel = 0; channel < channels;
                 ++channel, values += length, out += stride_for(length)) {
                for (Size t = 0; t < length; ++t) out[t] = own(values[t]);
            }
            owner->work_.spend(price::kKeogh * channels * length);
        }
    };

    struct Gain {
        float cutoff;
        Short whole, fraction, limit;
        double total, of_costs;
    };

    Gain gain_for(float cutoff) const {
        const double root = index_.short_gain * norm_.root(cutoff) + rounding_;
        const double wanted =
            min(root_limit_ / root, norm_.is_absolute ? kMaxAbsoluteGain : kInfinity);
        const Size steps = static_cast<Size>(0x1p16 * wanted) | 1;  // Never a half.
        const Size whole = (steps + 0x8000) >> 16;
        const double total = steps * 0x1p-16,
                     limit = norm_.power(total * root + flooring_) / unit_ + 1;
        return {cutoff,
                static_cast<Short>(whole),
                static_cast<Short>((whole << 16) - steps),
                static_cast<Short>(limit),
                total,
                norm_.power(total * index_.short_gain) / unit_};
    }

    void set_gain(int lane, float cutoff) {
        const bool is_known = lane > 0 && gains_[lane - 1].cutoff == cutoff;
        const Gain& gain = gains_[lane] = is_known ? gains_[lane - 1] : gain_for(cutoff);
        each_lane(&amplify_.whole)[lane] = gain.whole;
        each_lane(&amplify_.fraction)[lane] = gain.fraction;
        each_lane(&limits_)[lane] = gain.limit;
        has_rows_ = false;
    }

    const Index& index_;
    const Norm norm_;
    const double unit_;  // Of the lanes' costs: a square loses its low 16 bits.
    Work& work_;
    Dtw<Shorts> dtw_;
    Size n_terms_ = 0;
    bool takes_shape_ = false;
    // What the 16-bit form adds to a path's root, and what amplifying adds to its amplified root.
    double rounding_ = 0, flooring_ = 0;
    double root_limit_ = 0, least_cutoff_ = 0, greatest_cutoff_ = 0;
    Buffer<Shorts> rows_, columns_;
    bool has_rows_ = false;  // Whether `rows_` is this batch's first channel already.
    Gain gains_[kShortLanes] = {};
    Amplify amplify_ = {{}, {}, this};
    Shorts limits_ = {}, costs_ = {};
};

}  // namespace
}  // namespace lbenhanced

// Sieve: DTW on the 16-bit form, in twice the lanes of the screen. It only rules candidates out,
// but it rules out most, and gives the few that pass a bound that is nearly their cost.
//
// Each lane's differences are amplified, so that its cutoff is near the largest sum.
#pragma once

#include "screen.hpp"

namespace lbenhanced {
namespace {

class Sieve {
public:
    Sieve(const Index& index, Screen& screen, Work& work)
        : index_(index),
          norm_(index.traits.norm),
          unit_(norm_.is_absolute ? 1 : 0x1p16),
          screen_(screen),
          work_(work),
          pairs_(index.train.channels, work),
          dtw_(work) {}

    void open(Size n_rows) {
        pairs_.forget_queries();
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

    void add(Inquiry& own, Candidate candidate) {
        const float cutoff = own.shortlist.cutoff();
        if (!takes_shape_ || cutoff < least_cutoff_ || cutoff > greatest_cutoff_ ||
            own.sieve_bypass.takes_next()) {
            return screen_.add(own, candidate);
        }
        const int lane =
            pairs_.add(own.shorts.begin(), own.length, index_.shorts_at(candidate.position),
                       index_.length_at(candidate.position));
        jobs_[lane] = {&own, candidate, cutoff};
        if (pairs_.is_full()) run();
    }

    // What the screen can take in one batch gains nothing here.
    void flush() {
        if (pairs_.count() > kLanes) run();
        for (int lane = 0; lane < pairs_.count(); ++lane)
            screen_.add(*jobs_[lane].owner, jobs_[lane].candidate);
        pairs_.candidates.clear();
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

    struct Job {
        Inquiry* owner;
        Candidate candidate;
        float cutoff;
    };

    // Multiplies by whole - fraction / 2^16, and errs by less than 1.
    struct Amplify {
        Shorts whole, fraction;
        Sieve* sieve;

        LBENHANCED_INLINE Shorts operator()(Shorts value) const {
            return value * whole - high_product(value, fraction);
        }

        // Rounds down.
        template <class>
        LBENHANCED_NO_INLINE Shorts rate(double parameter) const {
            Shorts rates;
            for (int lane = 0; lane < kShortLanes; ++lane) {
                const double own = parameter * sieve->gains_[lane].of_costs;
                each_lane(&rates)[lane] = static_cast<Short>(min<double>(own, kShortMax));
            }
            return rates;
        }

        // Amplified values wrap and lose their order, which the look-ahead needs and DTW does not.
        LBENHANCED_NO_INLINE void apply(Table<Shorts>& table, Size channel) const {
            const bool has_rows = channel == 0 && sieve->has_rows_;
            if (!has_rows) copy(table.query, table.channels, table.n_rows, sieve->rows_);
            sieve->has_rows_ = channel == 0;
            copy(table.candidates, table.channels, table.n_columns, sieve->columns_);
            table.query = sieve->rows_.begin();
            table.candidates = sieve->columns_.begin();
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
            sieve->work_.spend(price::kKeogh * channels * length);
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

    void run() {
        const int count = pairs_.count();
        for (int lane = 0; lane < count; ++lane) {
            if (jobs_[lane].cutoff != gains_[lane].cutoff) set_gain(lane, jobs_[lane].cutoff);
        }
        has_rows_ &= pairs_.has_same_queries();
        Batch<Shorts>& queries = pairs_.queries();
        const Shorts costs =
            dtw_.costs(queries, pairs_.candidates, index_.scaled.metric, limits_, true, amplify_);
        pairs_.candidates.clear();
        if (!at_most(costs, limits_)) return;
        for (int lane = 0; lane < count; ++lane) {
            const Short cost = each_lane(&costs)[lane];
            if (cost <= gains_[lane].limit)
                pass_on(*jobs_[lane].owner, jobs_[lane].candidate, cost, gains_[lane]);
        }
    }

    void pass_on(Inquiry& own, Candidate candidate, Short cost, const Gain& gain) {
        const double root = (norm_.root(cost * unit_) - flooring_) / gain.total - rounding_;
        candidate.bound = max(candidate.bound,
                              static_cast<float>(norm_.power(max(root, 0.0) / index_.short_gain)));
        const double likely = (cost + (norm_.is_absolute ? 0 : n_terms_ / 4)) / gain.of_costs;
        const bool is_promising = likely < kPromisingShare * own.shortlist.cutoff() &&
                                  own.shortlist.n_neighbors() <= kLanes;
        if (!is_promising) own.sieve_bypass.note_in_vain();
        if (!own.shortlist.can_tighten())
            return own.shortlist.offer_unscreened(candidate.position, candidate.bound);
        own.has_promising |= is_promising;
        Size slot = own.sieved.size();
        own.sieved.resize(slot + 1);
        for (; slot > 0 && own.sieved[slot - 1].bound < candidate.bound; --slot)
            own.sieved[slot] = own.sieved[slot - 1];
        own.sieved[slot] = candidate;
    }

    const Index& index_;
    const Norm norm_;
    const double unit_;  // Of the lanes' costs: a square loses its low 16 bits.
    Screen& screen_;
    Work& work_;
    Pairs<Shorts> pairs_;
    Dtw<Shorts> dtw_;
    Job jobs_[kShortLanes];
    Size n_terms_ = 0;
    bool takes_shape_ = false;
    // What the 16-bit form adds to a path's root, and what amplifying adds to its amplified root.
    double rounding_ = 0, flooring_ = 0;
    double root_limit_ = 0, least_cutoff_ = 0, greatest_cutoff_ = 0;
    Buffer<Shorts> rows_, columns_;
    bool has_rows_ = false;  // Whether `rows_` is this batch's first channel already.
    Gain gains_[kShortLanes] = {};
    Amplify amplify_ = {{}, {}, this};
    Shorts limits_ = {};
};

}  // namespace
}  // namespace lbenhanced

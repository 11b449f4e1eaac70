// Finds the stretches of a recording that match a query, which is an index of one series. Each that
// the filter leaves is normalised and measured in float64.
#pragma once

#include "../pairwise.hpp"
#include "filter.hpp"
#include "normalise.hpp"

namespace lbenhanced {
namespace {

class Scan {
public:
    Scan(const Index& index, Recording recording, Matches& matches, Work& work)
        : index_(index),
          recording_(recording),
          matches_(matches),
          work_(work),
          m_(index.longest),
          size_(index.train.channels * m_),
          stretches_(index, recording, work),
          filter_(index, stretches_, work),
          confirm_(index.train, index.settings.metric, work) {
        values_.resize((kWidth<Doubles> + 1) * size_);
    }

    void run() {
        const Size n_starts = recording_.length - m_ + 1;
        if (limit_of(matches_) == kInfinity) seed(n_starts);
        for (Size first = 0; first < n_starts; first += m_) {
            stretches_.open(first);
            if (stretches_.has_odd_ones) take_odd_ones(first);
            limit_ = limit_of(matches_);
            for (Size k = 0; k < stretches_.count; k += kShortLanes) {
                for (unsigned live = filter_.run(k, limit_); live; live &= live - 1)
                    measure(first + k + first_lane(live));
            }
        }
        flush();
    }

    void accept(Size start, double distance) {
        found_.push({distance, recording_.origin + start, recording_.origin + start + m_});
    }

private:
    // For a shorter query, looking everywhere for seeds takes longer than the tables that they
    // save.
    static constexpr Size kSeedEverywhereFrom = 1024, kMaxSeedStride = 8;
    static constexpr Size kSeeds = 32;

    // Measures the stretches that look nearest, for a first limit.
    void seed(Size n_starts) {
        const Size stride = clamp<Size>(kSeedEverywhereFrom / m_, 1, kMaxSeedStride);
        Best best;
        best.reset(kSeeds);
        for (Size first = 0; first < n_starts; first += m_ * stride) {
            stretches_.open(first);
            Floats least = spread<Floats>(kInfinity), where = {};
            for (Size k = 0; k < stretches_.count; k += kLanes) {
                const Floats guesses = filter_.guess(k);
                where = if_less(guesses, least, spread<Floats>(k), where);
                least = if_less(guesses, least, guesses, least);
            }
            int lane = 0;
            for (int other = 1; other < kLanes; ++other) {
                if (each_lane(&least)[other] < each_lane(&least)[lane]) lane = other;
            }
            if (const float guess = each_lane(&least)[lane]; guess < kInfinity)
                best.offer({guess, first + static_cast<Size>(each_lane(&where)[lane]) + lane});
        }
        for (const Neighbour& own : best.sort(work_)) measure(own.index);
        flush();
    }

    // Flat stretches that follow each other are all at one distance, and normalised ones always
    // are.
    void take_odd_ones(Size first) {
        for (Size start = first; start < first + stretches_.count; ++start) {
            const Stretches::Kind kind = stretches_.kind(start - first);
            if (kind == Stretches::kUnsure) measure(start);
            if (kind != Stretches::kFlat) continue;
            if (recording_.normalise ? last_flat_ < 0 : m_ == 1 || last_flat_ + 1 != start) {
                flat_distance_ =
                    distance_of(copy(start, kWidth<Doubles>), m_, index_.train.values, m_,
                                index_.train.channels, index_.settings.metric, work_);
            }
            last_flat_ = start;
            if (flat_distance_ <= limit_) accept(start, flat_distance_);
        }
        if (found_.size() > 0) flush();
    }

    const double* copy(Size start, int slot) {
        double* out = &values_[slot * size_];
        for (Size channel = 0; channel < index_.train.channels; ++channel) {
            const double* values = recording_.values + channel * recording_.length + start;
            if (recording_.normalise) {
                normalise(values, m_, out + channel * m_);
            } else {
                std::memcpy(out + channel * m_, values, m_ * sizeof(double));
            }
        }
        work_.spend(price::kQueryValue * size_);
        return out;
    }

    void measure(Size start) {
        confirm_.add(*this, start, copy(start, n_waiting_), m_, 0, limit_);
        if (++n_waiting_ == kWidth<Doubles>) flush();
    }

    void flush() {
        confirm_.flush();
        confirm_.forget_queries();
        n_waiting_ = 0;
        if (found_.size() > 0) offer(matches_, found_.begin(), found_.size(), work_.monitor());
        found_.clear();
        limit_ = limit_of(matches_);
    }

    const Index& index_;
    const Recording recording_;
    Matches& matches_;
    Work& work_;
    const Size m_, size_;
    Stretches stretches_;
    Filter filter_;
    Confirm<Scan> confirm_;
    Buffer<double> values_;  // A stretch for each lane of float64, and a flat one.
    int n_waiting_ = 0;
    double limit_ = limit_of(matches_);
    Size last_flat_ = -2;
    double flat_distance_ = 0;
    Buffer<Match> found_;
};

void scan(const void* index, Recording recording, Matches& matches, Monitor monitor) {
    Work work(monitor);
    Scan(*static_cast<const Index*>(index), recording, matches, work).run();
}

}  // namespace
}  // namespace lbenhanced

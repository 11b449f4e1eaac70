// Counted work: the basis of a search's `cost`, and the clock by which long jobs poll their
// monitor.
#pragma once

#include "api.hpp"

namespace lbenhanced {
namespace {

// The price of one step across all lanes, in eighths of a DTW cell. These are a least-squares fit
// of counted steps to measured time, over every bound and UCR sets outside the benchmark's suite.
namespace price {
constexpr Size kCell = 8;
constexpr Size kExtraChannel = 5;  // Of a cell, for each channel after the first.
constexpr Size kStrip = 500;       // Entering and leaving a strip of DTW rows.
constexpr Size kBatch = 1700;      // Setting up a batch of survivors.
constexpr Size kCall = 330;        // Calling a bound.
constexpr Size kKeogh = 4;
constexpr Size kColumnDue = 40;  // A step of the look-ahead that notes its range too.
constexpr Size kBandCell = 11;
constexpr Size kNewCell = 5;
constexpr Size kCorrection = 90;  // A step of Webb's correction.
constexpr Size kTranspose = 33;
constexpr Size kEnvelope = 30;
constexpr Size kExcess = 26;  // A step of a bridge or a coarse form, in 16 bits.
constexpr Size kCoarseCall = 130;
constexpr Size kHold = 470;  // Testing a block, and taking its live lanes.
constexpr Size kListed = 33;
constexpr Size kSurvivor = 73;  // Ordering one candidate.
constexpr Size kSent = 64;      // Passing one on to DTW.
constexpr Size kQuery = 4200;
constexpr Size kQueryValue = 24;
// These only time the polling, and are estimates.
constexpr Size kMiss = 1000;   // A read that misses the caches.
constexpr Size kCompare = 80;  // A comparison in a sort.
constexpr Size kWeight = 3000;
constexpr Size kLink = 24;     // A step back along a path.
constexpr Size kStretch = 60;  // A stretch's mean, deviation and coarse bound.
}  // namespace price

class Work {
public:
    explicit Work(Monitor monitor) : monitor_(monitor) {}

    void spend(Size cost) {
        cost_ += cost;
        if (cost_ >= next_poll_) poll();
    }
    // Brings the next poll nearer, for work that is no part of a search's cost.
    void pass_time(Size cost) {
        next_poll_ -= cost;
        spend(0);
    }
    Size cost() const { return cost_; }
    Monitor monitor() const { return monitor_; }

private:
    // About 30 ms: prompt for Ctrl-C, and rare enough that waiting for the GIL does not show.
    static constexpr Size kPollInterval = Size{1} << 28;

    void poll() {
        next_poll_ = cost_ + kPollInterval;
        if (monitor_.should_stop(monitor_.context)) throw Interrupted{};
    }

    Monitor monitor_;
    Size cost_ = 0;
    Size next_poll_ = kPollInterval;
};

// A comparison that lets a long sort be interrupted.
template <class Less>
auto polling(Work& work, Less less) {
    return [&work, less](const auto& a, const auto& b) {
        work.pass_time(price::kCompare);
        return less(a, b);
    };
}

}  // namespace
}  // namespace lbenhanced

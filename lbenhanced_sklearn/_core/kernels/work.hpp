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
constexpr Size kExtraChannel = 6;  // Of a cell, for each channel after the first.
constexpr Size kPathCell = 40;     // A cell that records its move.
constexpr Size kStrip = 380;       // Entering and leaving a strip of DTW rows.
constexpr Size kBatch = 1400;      // Setting up a batch of survivors.
constexpr Size kCall = 600;        // Calling a bound.
constexpr Size kKeogh = 12;
constexpr Size kColumnDue = 28;  // A step of the look-ahead that notes its range too.
constexpr Size kBandCell = 8;
constexpr Size kNewCell = 7;
constexpr Size kCorrection = 90;  // A step of Webb's correction.
constexpr Size kTranspose = 12;
constexpr Size kEnvelope = 32;
constexpr Size kSurvivor = 140;  // Ordering and queueing one candidate.
}  // namespace price

class Work {
public:
    explicit Work(Monitor monitor) : monitor_(monitor) {}

    void spend(Size cost) {
        cost_ += cost;
        if (cost_ >= next_poll_) poll();
    }
    Size cost() const { return cost_; }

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

}  // namespace
}  // namespace lbenhanced

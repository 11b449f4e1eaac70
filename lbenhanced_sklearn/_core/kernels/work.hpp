// Counted work: the basis of a search's `cost`, and the clock by which long jobs poll their
// monitor.
#pragma once

#include "api.hpp"

namespace lbenhanced {
namespace {

// The price of one step across all lanes, in units of a quarter of a DTW cell.
namespace price {
constexpr Size kCell = 4;
constexpr Size kNarrowCell = 3;
constexpr Size kExtraChannel = 2;  // Of a cell, for each channel after the first.
constexpr Size kStrip = 60;        // Entering and leaving a strip of DTW rows.
constexpr Size kBatch = 400;       // Setting up a batch of survivors.
constexpr Size kCall = 40;         // Calling a bound.
constexpr Size kKeogh = 4;
constexpr Size kColumnDue = 5;
constexpr Size kBandCell = 5;
constexpr Size kNewCell = 3;
constexpr Size kCorrection = 24;  // A step of Webb's or Petitjean's correction.
constexpr Size kTranspose = 6;
constexpr Size kEnvelope = 16;
constexpr Size kSurvivor = 12;  // Ordering and queueing one candidate.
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

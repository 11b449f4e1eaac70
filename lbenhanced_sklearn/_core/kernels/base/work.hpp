// Counted work: the basis of a search's `cost`, and the clock by which jobs look for Ctrl-C.
#pragma once

#include "api.hpp"
#include "base/compiler.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// The work of one step across all lanes, in eighths of a DTW cell. These are a least-squares fit
// of counted steps to measured time, over every bound and UCR sets outside the benchmark's suite.
namespace work_of {
constexpr Size kCell = 8;
constexpr Size kExtraChannel = 4;  // Of a cell, for each channel after the first.
constexpr Size kStrip = 300;       // Entering and leaving a strip of DTW rows.
constexpr Size kBatch = 1900;      // Setting up a batch of survivors.
constexpr Size kCall = 370;        // Calling a bound.
constexpr Size kKeogh = 4;
constexpr Size kRemainingColumn = 77;  // A column of the remaining bound.
constexpr Size kBandCell = 10;
constexpr Size kNewCell = 5;
constexpr Size kCorrection = 77;  // A step of Webb's correction.
constexpr Size kTranspose = 25;
constexpr Size kEnvelope = 36;
constexpr Size kExcess = 19;      // A step of a bridge or of LB_PAA, in 16 bits.
constexpr Size kSecondPass = 45;  // A step of the second pass, for one candidate.
constexpr Size kCoarseCell = 17;
constexpr Size kCoarseRow = 240;
constexpr Size kPaaCall = 87;
constexpr Size kBlock = 450;  // Testing a block, and taking its live lanes.
constexpr Size kListed = 31;
constexpr Size kSurvivor = 87;  // Ordering one candidate.
constexpr Size kSent = 69;      // Passing one on to DTW.
constexpr Size kQuery = 3100;
constexpr Size kQueryValue = 15;
// These are estimates, which only time the polling, or judge the stages of a join.
constexpr Size kJoinTerm = 8;      // Two rows of a bound in a join.
constexpr Size kMiss = 1000;       // A read that misses the caches.
constexpr Size kNewPage = 20000;   // The first write to a page of memory.
constexpr Size kCompare = 80;      // A comparison in a sort.
constexpr Size kWeight = 3000;     // Computing a weight.
constexpr Size kLink = 24;         // A step back along a path.
constexpr Size kSubsequence = 60;  // A subsequence's mean, deviation and LB_PAA.
}  // namespace work_of

class Work {
public:
    explicit Work(Monitor monitor) : monitor_(monitor) {}

    void add(Size work) {
        total_ += work;
        if (total_ >= next_poll_) poll();
    }
    // Brings the next poll nearer, for work that is no part of a search's cost.
    void pass_time(Size work) {
        next_poll_ -= work;
        add(0);
    }
    Size total() const { return total_; }
    Monitor monitor() const { return monitor_; }

private:
    // About 30 ms: prompt for Ctrl-C, and rare enough that waiting for the GIL does not show.
    static constexpr Size kPollInterval = Size{1} << 28;

    LBENHANCED_NO_INLINE void poll() {
        next_poll_ = total_ + kPollInterval;
        if (monitor_.should_stop(monitor_.context)) throw Interrupted{};
    }

    Monitor monitor_;
    Size total_ = 0;
    Size next_poll_ = kPollInterval;
};

// A comparison that lets a long sort be interrupted.
template <class Less>
auto polling(Work& work, Less less) {
    return [&work, less](const auto& a, const auto& b) {
        work.pass_time(work_of::kCompare);
        return less(a, b);
    };
}

}  // namespace lbenhanced::LBENHANCED_ISA

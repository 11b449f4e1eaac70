// Lets candidates go round a stage while it saves less work than it takes, as when very many tie.
#pragma once

#include "base/scalar.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Bypass {
public:
    // For a stage that is judged over many queries, whose first candidates are the least typical.
    static Bypass patient() {
        Bypass bypass;
        bypass.balance_ = kMostBalance / 2;
        return bypass;
    }

    // Whether the next candidates are to go round. `price` is the stage's work on one, as a share
    // of the work that ruling one out saves.
    bool skips_next(float price = 0.25f, int count = 1) {
        price = min(price, 1.0f);  // An early estimate may be far too high.
        if (balance_ < 0) {
            balance_ += price * count / kSkipsPerTry;
            return true;
        }
        balance_ = min(balance_ + (1 - price) * count, kMostBalance);
        return false;
    }

    // For each that the stage has taken, and has not ruled out.
    void count_in_vain(int count = 1) { balance_ -= count; }

private:
    // While it rules none out, so many go round for each that tries it.
    static constexpr float kSkipsPerTry = 16;
    // A long run of gains must not excuse as long a run of losses.
    static constexpr float kMostBalance = 128;

    // The work saved less the work taken, in candidates. One counts as ruled out until it is not.
    float balance_ = 12;
};

// The same for a stage whose saving cannot be told from what it rules out, since those would have
// been the cheapest. Whole steps of a job run with it or without, whichever has lately taken less.
class Trials {
public:
    bool takes_stage() const { return (works_[true] < works_[false]) != is_time_to_try(); }

    void record(bool took_stage, Size work) {
        since_trial_ = is_time_to_try() ? 0 : since_trial_ + work;
        Size& mean = works_[took_stage];
        mean = mean == 0 ? work + 1 : mean + (work - mean) / kMemory;
    }

private:
    // The dearer way gets about one part in so many of the work.
    static constexpr Size kWorkPerTrial = 32;
    // A longer memory is steadier, and slower to follow a change in the data.
    static constexpr Size kMemory = 4;

    bool is_time_to_try() const {
        return since_trial_ > kWorkPerTrial * max(works_[false], works_[true]);
    }

    Size works_[2] = {0, 0}, since_trial_ = 0;  // A way that is untried seems to take none.
};

}  // namespace lbenhanced::LBENHANCED_ISA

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

}  // namespace lbenhanced::LBENHANCED_ISA

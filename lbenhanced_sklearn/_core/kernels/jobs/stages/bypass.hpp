// Lets candidates go round a stage while it rules hardly any out, as when very many tie.
#pragma once

#include "isa/lanes.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Bypass {
public:
    // Whether the next candidate is to go round. Asked once for each.
    bool skips_next() {
        if (++n_asked_ == kSample) {
            n_asked_ = 4 * n_in_vain_ > 3 * (kSample - kShortLanes) ? -kRun : 0;
            n_in_vain_ = 0;
        }
        return n_asked_ < 0;
    }

    void count_in_vain() { ++n_in_vain_; }

private:
    // After a sample that was mostly in vain, this many go round before the next.
    static constexpr int kSample = 32 + kShortLanes, kRun = 512;

    int n_asked_ = 0, n_in_vain_ = 0;
};

}  // namespace lbenhanced::LBENHANCED_ISA

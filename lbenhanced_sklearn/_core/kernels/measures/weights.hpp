// A measure's weights, remembered: they are slow to compute, and tables of all lengths share them.
#pragma once

#include "base/buffer.hpp"
#include "measures/catalogue.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Weights {
public:
    // Takes those of this metric from now on. Returns whether they are not the ones it had.
    bool use(const Metric& metric) {
        if (weight_ && !std::memcmp(parameters_, metric.parameters, sizeof parameters_))
            return false;
        std::memcpy(parameters_, metric.parameters, sizeof parameters_);
        weight_ = Traits::of(metric).weight;
        known_.clear();
        return true;
    }

    // For a cell that is `offset` off the diagonal, where the longer series has `length`.
    double at(Size offset, Size length) {
        const Size halves = 2 * offset - length, slot = halves < 0 ? -2 * halves - 1 : 2 * halves;
        while (known_.size() <= slot) known_.push(0);
        if (known_[slot] == 0) known_[slot] = weight_(parameters_, 0.5 * halves);
        return known_[slot];
    }

private:
    double (*weight_)(const double*, double) = nullptr;
    double parameters_[kMaxParameters] = {};
    Buffer<double> known_;
};

// The weight on the diagonal, which is the least in its table. It is 1 if the measure has none.
inline double least_weight(const Traits& traits, const Metric& metric, Size length) {
    return traits.weight(metric.parameters, -0.5 * length);
}

// A table holds min(weight / unit, most), so that float32 has the range for it.
struct Weighting {
    double unit = 1, most = 1;
};

}  // namespace lbenhanced::LBENHANCED_ISA

// Multiplies each lane of a 16-bit table by a factor of its own, so that its cutoff is near the
// largest sum. exact/int16.hpp chooses the factors. Floating-point lanes are left as they are.
#pragma once

#include "base/work.hpp"
#include "dtw/table.hpp"
#include "exact/int16.hpp"
#include "isa/lanes.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Lanes>
struct Amplifier {
    struct Factor {
        LBENHANCED_INLINE Lanes operator()(Lanes difference) const { return difference; }
    } factor;

    // A cost, such as a penalty, in the units of the lanes.
    Lanes convert(double cost) const { return spread<Lanes>(cost); }
    void apply(Table<Lanes>&, Size, Work&) {}
};

template <>
class Amplifier<Shorts> {
public:
    // It errs by less than 1.
    struct Factor {
        Shorts whole, fraction;

        LBENHANCED_INLINE Shorts operator()(Shorts value) const {
            return value * whole - high_product(value, fraction);
        }
    } factor = {};

    const Amplification& operator[](int lane) const { return lanes_[lane]; }

    void set(int lane, const Amplification& amplification) {
        lanes_[lane] = amplification;
        each_lane(&factor.whole)[lane] = amplification.whole;
        each_lane(&factor.fraction)[lane] = amplification.fraction;
        forget_queries();
    }

    // The amplified queries are kept from one batch to the next, until this is called.
    void forget_queries() { has_queries_ = false; }

    // Rounds down.
    LBENHANCED_NO_INLINE Shorts convert(double cost) const {
        Shorts costs;
        for (int lane = 0; lane < kShortLanes; ++lane) {
            const double amplified = cost * lanes_[lane].per_total;
            each_lane(&costs)[lane] = static_cast<Short>(min<double>(amplified, kShortMax));
        }
        return costs;
    }

    // Amplified values wrap and lose their order, which the remaining bound needs and DTW does not.
    // So this comes after that bound, which amplifies only its differences.
    LBENHANCED_NO_INLINE void apply(Table<Shorts>& table, Size channel, Work& work) {
        if (channel > 0 || !has_queries_)
            copy(table.query, table.channels, table.n_rows, queries_, work);
        has_queries_ = channel == 0;
        copy(table.candidates, table.channels, table.n_columns, candidates_, work);
        table.query = queries_.begin();
        table.candidates = candidates_.begin();
        table.query_stride = stride_for(table.n_rows);
        table.candidate_stride = stride_for(table.n_columns);
    }

private:
    // The first cache has the same set for every 128 vectors or so. A stride near the golden share
    // of that spreads the channels of a cell over all the sets.
    static Size stride_for(Size length) {
        return length < 64 ? length | 1 : length + ((49 - length) & 127);
    }

    void copy(const Shorts* values, Size channels, Size length, Buffer<Shorts>& amplified,
              Work& work) const {
        const Factor amplify = factor;
        Shorts* out = amplified.resize(channels * stride_for(length), work);
        for (Size k = 0; k < channels; ++k, values += length, out += stride_for(length)) {
            for (Size t = 0; t < length; ++t) out[t] = amplify(values[t]);
        }
        work.add(work_of::kKeogh * channels * length);
    }

    Amplification lanes_[kShortLanes] = {};
    Buffer<Shorts> queries_, candidates_;
    bool has_queries_ = false;
};

}  // namespace lbenhanced::LBENHANCED_ISA

// The envelope of one series in 16 bits, with consecutive steps in the lanes.
//
// Each pass takes the least of three windows, and so triples their width. The upper side is negated
// and lies after the lower one, so that the same passes serve both.
#pragma once

#include "base/buffer.hpp"
#include "isa/lanes.hpp"
#include "series/envelope.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class EnvelopeInt16 {
public:
    explicit EnvelopeInt16(Work& work) : work_(work) {}

    // Each side is a (channels, length) array, which does not hold -2^15. `out` gets the least of
    // the lower side within the radius, and the greatest of the upper. It may be `in`.
    LBENHANCED_NO_INLINE void widen(Range<const Short*> in, Size channels, Size length, Size radius,
                                    Range<Short*> out) {
        radius = min(radius, length - 1);
        const Size stride = radius + length, width = 2 * radius + 1;
        Size count = 2 * stride + radius;
        Short* const joined = joined_.resize(count + kShortLanes, work_);
        Short *const lower = joined + radius, *const upper = lower + stride;
        for (Size at = 0; at < channels * length; at += length) {
            for (Short& value : joined_) value = kShortMax;
            std::memcpy(lower, in.lower + at, length * sizeof(Short));
            negate(in.upper + at, length, upper);
            for (Size reached = 1; reached < width;) {
                const Size near = min(reached, width - reached);
                const Size far = min(2 * reached, width - reached);
                const Size stop = count - (reached += far) + 1;
                for (Short* t = joined; t < joined + stop; t += kShortLanes) {
                    const Shorts two = min(load_lanes<Shorts>(t), load_lanes<Shorts>(t + near));
                    store_lanes(min(two, load_lanes<Shorts>(t + far)), t);
                }
                work_.add(work_of::kExcess * (stop / kShortLanes + 4));
            }
            std::memcpy(out.lower + at, joined, length * sizeof(Short));
            negate(joined + stride, length, out.upper + at);
        }
    }

private:
    static void negate(const Short* values, Size count, Short* out) {
        for (Size t = 0; t < count; ++t) out[t] = static_cast<Short>(-values[t]);
    }

    Work& work_;
    Buffer<Short> joined_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

// What `fit` stores: the training series in float32 and in 16 bits, and what the first bound reads
// of them, above all their envelopes.
//
// Copies are stored once. Each distinct series has a *position*, with similar series close together
// (host/layout.hpp), and a *block* is kLanes consecutive positions.
#pragma once

#include "bounds/bounder.hpp"
#include "bounds/paa_int16.hpp"
#include "exact/scaling.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Index {
public:
    Index(SeriesSet train, Settings settings, Monitor monitor)
        : train(train),
          metric(settings.metric),
          n_bands(settings.n_bands),
          scaler(train, metric, monitor) {
        list_bounds(settings, bounds);
        n_positions =
            arrange(train, scaler, {members_.resize(train.count), firsts_.resize(train.count + 1)},
                    monitor);
        longest = train.lengths[index_at(n_positions - 1)];
        equal_lengths = train.lengths[index_at(0)] == longest;
        n_ends = end_length(bounds, settings, longest);

        Work work(monitor);
        store_series(work);
        // With unequal lengths the envelopes depend on the query's.
        if (equal_lengths && scaler.traits.has_bounds_in_int16()) store_int16_bounds(work);
        if (bounds.size() > 0 && !sweeps_in_int16()) precompute(bounds[0].reads, work);
    }

    const SeriesSet train;
    const Metric metric;  // For the series as they were given.
    const Size n_bands;
    const Scaler scaler;
    Buffer<Bound<Floats>> bounds;
    float magnitude = 0;  // The largest of all scaled values.
    Size n_positions, longest, n_ends;
    bool equal_lengths;
    // For queries of the training length. Either may be empty.
    EnhancedInt16 enhanced;
    PaaInt16 paa;

    // In 16 bits each channel has a share of a deletion, which is less than the named bounds give.
    bool sweeps_in_int16() const {
        const Traits& traits = scaler.traits;
        return bounds.size() > 0 && bounds[0].swept != Swept::kStart &&
               traits.has_bounds_in_int16() &&
               (!traits.allows(kDeletionBounds) || traits.independent || train.channels == 1);
    }
    Size n_blocks() const { return divide_up(n_positions, kLanes); }
    // The training indices of the copies at a position, rising; and the first of those.
    Run<Size> copies_at(Size position) const {
        return {&members_[firsts_[position]], members_.begin() + firsts_[position + 1]};
    }
    Size index_at(Size position) const { return members_[firsts_[position]]; }
    Size position_of(Size index) const { return positions_[index]; }
    Size length_at(Size position) const {
        return equal_lengths ? longest : train.lengths[index_at(position)];
    }
    const float* floats_at(Size position) const { return &floats_[offset_at(position)]; }
    const Short* shorts_at(Size position) const { return &shorts_[offset_at(position)]; }

    Size bytes() const {
        return floats_.bytes() + shorts_.bytes() + enhanced.bytes() + paa.bytes() + ends_.bytes() +
               extremes_.bytes() + envelopes_.bytes() + members_.bytes() + firsts_.bytes() +
               positions_.bytes() + offsets_.bytes();
    }

    // The shape in which LB_Enhanced is the first bound's start.
    EnhancedShape enhanced_shape(Size n_rows, Size shortest, Size longest_of_blocks) const {
        const Swept swept = sweeps_in_int16() ? bounds[0].swept : Swept::kNoBands;
        const Size radius =
            swept == Swept::kWholeRange ? std::numeric_limits<Size>::max() : metric.radius;
        const Size bands = swept == Swept::kAllBands     ? n_bands
                           : swept == Swept::kThreeBands ? kCornerLinks
                                                         : swept == Swept::kOneBand;
        return {train.channels, n_rows, Window::of(radius, n_rows, shortest, longest_of_blocks),
                min(bands, min(n_rows, shortest) / 2)};
    }

    // Loads one block of Floats, with whatever is precomputed, or two blocks of Shorts.
    void load(Batch<Floats>& batch, Size block) const {
        load_series(batch, floats_, block);
        batch.adopt({part_of(ends_, block), part_of(extremes_, block), part_of(envelopes_, block),
                     training_window()});
    }
    void load(Batch<Shorts>& batch, Size block) const { load_series(batch, shorts_, block); }

private:
    // What is precomputed may take this many bytes for each training value. Past it, as with a
    // handful of series that leave most lanes empty, a search derives it as it goes.
    static constexpr Size kBytesPerValue = 20;
    // With fewer blocks, or shorter series, LB_PAA saves nothing.
    static constexpr Size kPaaFromBlocks = 8, kPaaFromLength = 16;

    Window training_window() const { return Window::of(metric.radius, longest, longest, longest); }

    Size offset_at(Size position) const {
        return equal_lengths ? position * train.channels * longest : offsets_[position];
    }

    template <class T>
    T* part_of(const Buffer<T>& stored, Size block) const {
        return stored.size() ? &stored[stored.size() / n_blocks() * block] : nullptr;
    }

    template <class Lanes>
    void load_series(Batch<Lanes>& batch, const Buffer<Scalar<Lanes>>& values, Size block) const {
        batch.clear();
        const Size stop = min(block * kLanes + kWidth<Lanes>, n_positions);
        for (Size position = block * kLanes; position < stop; ++position) {
            batch.add(&values[offset_at(position)], length_at(position));
        }
    }

    void store_series(Work& work) {
        positions_.resize(train.count);
        if (!equal_lengths) offsets_.resize(n_positions);
        Size n_values = 0;
        for (Size position = 0; position < n_positions; ++position) {
            for (const Size index : copies_at(position)) positions_[index] = position;
            if (!equal_lengths) offsets_[position] = n_values;
            n_values += train.channels * length_at(position);
            work.pass_time(work_of::kMiss);
        }
        floats_.resize(n_values);
        // BoundByRadius reads whole vectors, past the end of the last series.
        std::memset(shorts_.resize(n_values + kShortLanes) + n_values, 0, sizeof(Shorts));
        for (Size index = 0; index < train.count; ++index) {
            const Size position = positions_[index];
            if (n_positions < train.count && index != index_at(position)) continue;
            const Series series = series_at(train, index);
            const Size offset = offset_at(position), size = train.channels * series.length;
            magnitude =
                max(magnitude, scaler.to_floats(series.values, series.length, &floats_[offset]));
            scaler.to_shorts(&floats_[offset], size, &shorts_[offset]);
            work.pass_time(2 * work_of::kMiss + work_of::kEnvelope * size);
        }
    }

    void store_int16_bounds(Work& work) {
        const Size n_stored = 2 * divide_up(n_blocks(), 2);
        const Size n_values = divide_up(train.channels * longest, kShortLanes) * kShortLanes;
        if (n_stored * kLanes * n_values * 2 * Size{sizeof(Short)} >
            kBytesPerValue * floats_.size())
            return;
        enhanced.make_room(scaler, enhanced_shape(longest, longest, longest), {0, n_stored}, work);
        Batch<Shorts> batch;
        batch.configure(train.channels, enhanced.n_bands, work);
        for (Size block = 0; block < n_stored; block += 2) {
            load(batch, block);
            enhanced.store(batch, block, work);
        }
        if (sweeps_in_int16() && !scaler.traits.norm.is_absolute && n_blocks() >= kPaaFromBlocks &&
            longest >= kPaaFromLength)
            paa.store(enhanced, n_blocks(), work);
    }

    // For a first bound that runs in float32.
    void precompute(unsigned reads, Work& work) {
        Size budget = kBytesPerValue * floats_.size() - enhanced.bytes();
        const auto allot = [&](auto& stored, bool is_read, Size per_channel) {
            const Size size = n_blocks() * train.channels * per_channel;
            const Size bytes = size * sizeof(stored[0]);
            if (!is_read || bytes > budget) return;
            stored.resize(size, work);
            budget -= bytes;
        };
        allot(ends_, reads & (kEnds | kBands), 2 * n_ends);
        // With no window, an envelope is the extremes.
        const bool is_whole = training_window().covers(longest, longest);
        allot(extremes_, reads & (is_whole ? kExtremes | kEnvelopes : kExtremes), 1);
        allot(envelopes_, (reads & kEnvelopes) && equal_lengths && !is_whole, longest);

        Batch<Floats> batch;
        batch.configure(train.channels, n_ends, work);
        for (Size block = 0; block < n_blocks(); ++block) {
            const auto store = [&](auto& stored, const void* built) {
                std::memcpy(part_of(stored, block), built,
                            stored.size() / n_blocks() * sizeof(stored[0]));
            };
            load_series(batch, floats_, block);
            if (ends_.size()) store(ends_, batch.head(0));
            if (extremes_.size()) store(extremes_, &batch.extremes(0));
            if (envelopes_.size())
                store(envelopes_, batch.envelope(0, training_window(), longest).ranges);
        }
    }

    Buffer<Size> members_, firsts_, positions_, offsets_;
    Buffer<float> floats_;
    Buffer<Short> shorts_;
    Buffer<Floats> ends_;
    Buffer<Extremes<Floats>> extremes_;
    Buffer<Range<Floats>> envelopes_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

// What `fit` stores: the series in float32 and in 16 bits, and the planes that the sweep reads.
//
// Each distinct series has a position (layout.hpp), and a block is one lane's worth of those.
#pragma once

#include "../bounds/bounder.hpp"
#include "coarse.hpp"
#include "margin.hpp"

namespace lbenhanced {
namespace {

class Index {
public:
    Index(SeriesSet train, Settings settings, Monitor monitor)
        : train(train), settings(settings), traits(Traits::of(settings.metric)) {
        list_bounds(settings, bounds_);
        this->settings.bounds = nullptr;
        scaling = choose_scaling(train, centres_.resize(train.channels), monitor);
        scaled = this->settings;
        scaled.metric = scale_metric(settings.metric, scaling.scale);
        short_gain = static_cast<float>(kShortMax / scaling.reach);
        n_positions = arrange(train, scaling, members_.resize(train.count),
                              firsts_.resize(train.count + 1), monitor);
        longest = train.lengths[index_at(n_positions - 1)];
        equal_lengths = train.lengths[index_at(0)] == longest;
        n_ends = end_length(settings, longest);

        Work work(monitor);
        store_series(work);
        if (settings.n_bounds == 0) return;
        if (bound(0).swept == Swept::kStart) {
            store_planes(bound(0).reads, work);
        } else if (equal_lengths) {  // Otherwise the envelopes depend on the query's length.
            store_outlines(work);
        }
    }

    SeriesSet train;
    Settings settings, scaled;  // For the series as given, and for their float32 form.
    Traits traits;
    Scaling scaling;
    float short_gain;
    float magnitude = 0;  // The largest of all scaled values.
    Size n_positions, longest, n_ends;
    bool equal_lengths;
    // For queries of the training length. Either may be empty.
    Outlines outlines;
    Coarse coarse;

    const Bound<Floats>& bound(Size k) const { return bounds_[k]; }
    Size n_blocks() const { return divide_up(n_positions, kLanes); }
    Size index_at(Size position) const { return members_[firsts_[position]]; }
    Size position_of(Size index) const { return positions_[index]; }
    // The training indices of identical series.
    Run<Size> copies_at(Size position) const {
        return {&members_[firsts_[position]], members_.begin() + firsts_[position + 1]};
    }
    // The training series at the positions from `first` up to `stop`.
    Size count_series(Size first, Size stop) const {
        return n_positions == train.count ? stop - first : firsts_[stop] - firsts_[first];
    }
    Size length_at(Size position) const {
        return equal_lengths ? longest : train.lengths[index_at(position)];
    }
    const float* floats_at(Size position) const { return &floats_[offset_at(position)]; }
    const Short* shorts_at(Size position) const { return &shorts_[offset_at(position)]; }

    Size bytes() const {
        return floats_.bytes() + shorts_.bytes() + outlines.bytes() + coarse.bytes() +
               ends_.bytes() + extremes_.bytes() + envelopes_.bytes() + members_.bytes() +
               firsts_.bytes() + positions_.bytes() + offsets_.bytes();
    }

    // The window and bands with which the outlines' bound is the first bound's start.
    Settings outline_settings() const {
        Settings own = settings;
        const Swept swept = bound(0).swept;
        if (swept == Swept::kWholeRange) own.metric.window = std::numeric_limits<Size>::max();
        if (swept != Swept::kAllBands) {
            own.n_bands = swept == Swept::kThreeBands ? kCornerLinks : swept == Swept::kOneBand;
        }
        return own;
    }

    // Loads one block of Floats, with any stored planes, or two blocks of Shorts.
    void load(Batch<Floats>& batch, Size block) const {
        load_series(batch, floats_, block);
        batch.adopt({part_of(ends_, block), part_of(extremes_, block), part_of(envelopes_, block),
                     own_band()});
    }
    void load(Batch<Shorts>& batch, Size block) const { load_series(batch, shorts_, block); }

private:
    // Planes may take this many bytes for each training value. Past it, as with a handful of series
    // that leave most lanes empty, a search derives them as it goes.
    static constexpr Size kPlaneBudget = 20;
    // With fewer blocks, or shorter series, the coarse forms save nothing.
    static constexpr Size kCoarseFromBlocks = 8, kCoarseFromLength = 16;

    Band own_band() const { return Band::of(settings.metric.window, longest, longest, longest); }

    Size offset_at(Size position) const {
        return equal_lengths ? position * train.channels * longest : offsets_[position];
    }

    template <class T>
    T* part_of(const Buffer<T>& plane, Size block) const {
        return plane.size() ? &plane[plane.size() / n_blocks() * block] : nullptr;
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
            work.pass_time(price::kMiss);
        }
        floats_.resize(n_values);
        // The ladder reads whole vectors, past the end of the last series.
        std::memset(shorts_.resize(n_values + kShortLanes) + n_values, 0, sizeof(Shorts));
        for (Size index = 0; index < train.count; ++index) {
            const Size position = positions_[index];
            if (n_positions < train.count && index != index_at(position)) continue;
            const Size offset = offset_at(position), length = train.lengths[index];
            const double* values = train.values + train.offsets[index];
            magnitude = max(
                magnitude, scale_series(values, train.channels, length, scaling, &floats_[offset]));
            round_to_shorts(&floats_[offset], train.channels * length, short_gain,
                            &shorts_[offset]);
            work.spend(2 * price::kMiss + price::kEnvelope * train.channels * length);
        }
    }

    void store_outlines(Work& work) {
        const Size n_stored = 2 * divide_up(n_blocks(), 2);
        const Size n_values = divide_up(train.channels * longest, kShortLanes) * kShortLanes;
        if (n_stored * kLanes * n_values * 2 * Size{sizeof(Short)} > kPlaneBudget * floats_.size())
            return;
        outlines.shape(outline_settings(), train.channels, longest, longest, longest, 0, n_stored);
        Batch<Shorts> batch;
        batch.configure(train.channels, outlines.n_bands, work);
        for (Size block = 0; block < n_stored; block += 2) {
            load(batch, block);
            outlines.store(batch, block, work);
        }
        if (n_blocks() >= kCoarseFromBlocks && longest >= kCoarseFromLength) {
            coarse.store(outlines, n_blocks(), work);
        }
    }

    void store_planes(unsigned reads, Work& work) {
        Size budget = kPlaneBudget * floats_.size();
        const auto allot = [&](auto& plane, bool is_read, Size per_channel) {
            const Size size = n_blocks() * train.channels * per_channel;
            const Size bytes = size * sizeof(plane[0]);
            if (!is_read || bytes > budget) return;
            plane.resize(size);
            budget -= bytes;
        };
        allot(ends_, reads & (kEnds | kBands), 2 * n_ends);
        // With no window, an envelope is the extremes.
        const bool is_whole = own_band().covers(longest, longest);
        allot(extremes_, reads & (is_whole ? kExtremes | kEnvelopes : kExtremes), 1);
        allot(envelopes_, (reads & kEnvelopes) && equal_lengths && !is_whole, longest);

        Batch<Floats> batch;
        batch.configure(train.channels, n_ends, work);
        for (Size block = 0; block < n_blocks(); ++block) {
            const auto store = [&](auto& plane, const void* built) {
                std::memcpy(part_of(plane, block), built,
                            plane.size() / n_blocks() * sizeof(plane[0]));
            };
            load_series(batch, floats_, block);
            if (ends_.size()) store(ends_, batch.head(0));
            if (extremes_.size()) store(extremes_, &batch.extremes(0));
            if (envelopes_.size()) store(envelopes_, batch.envelope(0, own_band(), longest).ranges);
        }
    }

    Buffer<Bound<Floats>> bounds_;
    Buffer<Size> members_, firsts_, positions_, offsets_;
    Buffer<double> centres_;
    Buffer<float> floats_;
    Buffer<Short> shorts_;
    Buffer<Floats> ends_;
    Buffer<Extremes<Floats>> extremes_;
    Buffer<Range<Floats>> envelopes_;
};

}  // namespace
}  // namespace lbenhanced

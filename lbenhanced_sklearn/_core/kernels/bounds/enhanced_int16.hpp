// LB_Enhanced in 16 bits, as the sweep runs it, with the candidates' ends and envelopes laid out
// for that. enhanced.hpp is the same bound in its plain form. Sums are in the 16-bit unit, or its
// square. A deletion in a band is priced at the penalty alone.
//
// The bands run on a block of candidates at once, with each one's left and right ends in adjacent
// lanes. The bridge runs on one candidate, with consecutive rows in the lanes, so that those which
// are ruled out already cost nothing. The bridges of all channels lie end to end, padded with
// zeros.
#pragma once

#include "bounds/bands.hpp"
#include "bounds/terms_int16.hpp"
#include "exact/float32.hpp"

namespace lbenhanced::LBENHANCED_ISA {

struct EnhancedShape {
    Size channels, n_rows;
    Window window;
    Size n_bands;  // At each end.
};

// A query's ends and bridge, laid out like the candidates'.
struct EnhancedQuery {
    Size n_bands = -1;  // Those that it is laid out for.
    Buffer<Short> ends;
    Buffer<Shorts> bridge, deletions;
};

struct BandSums {
    Floats corners, others;
};

class EnhancedInt16 {
public:
    // The number of blocks is even.
    void make_room(const Scaler& scaler, EnhancedShape shape, Interval blocks, Work& work) {
        is_absolute_ = scaler.traits.norm.is_absolute;
        least_deletion = scaler.least_deletion();
        const Size n_blocks = blocks.stop - blocks.first;
        first_block_ = blocks.first;
        channels = shape.channels;
        n_rows = shape.n_rows;
        window_ = shape.window;
        // Without warping an envelope is the series itself, and a band is a row of the bridge.
        n_sides = window_.width() == 1 ? 1 : 2;
        n_bands = n_sides == 1 ? 0 : shape.n_bands;
        bridge_rows = channels * (n_rows - 2 * n_bands);
        n_steps = divide_up(bridge_rows, kShortLanes);
        n_band_cells_ = 0;
        for (Size i = 0; i < n_bands; ++i) n_band_cells_ += cells_in_band(i, window_);
        ends_.resize(n_blocks * channels * n_bands, work);
        bridges_.resize(n_blocks * kLanes * n_steps * n_sides, work);
    }

    // A batch of Shorts fills two blocks.
    void store(Batch<Shorts>& batch, Size block, Work& work) {
        const Range<Shorts>* rows[kShortLanes];
        int count = 0;
        Shorts* out = bridge(block * kLanes);
        for (Size channel = 0; channel < channels; ++channel) {
            for (Size t = 0; t < n_bands; ++t) {
                interleave(batch.head(channel)[t], batch.tail(channel)[t], ends(block, channel)[t],
                           ends(block + 1, channel)[t]);
            }
            if (n_steps == 0) continue;
            const Envelope<Shorts> envelope = batch.envelope(channel, window_, n_rows);
            for (Size row = n_bands; row < n_rows - n_bands; ++row) {
                rows[count++] = &envelope[row];
                if (count < kShortLanes) continue;
                store_step(rows, out);
                out += n_sides;
                count = 0;
            }
        }
        const Range<Shorts> padding = {};
        for (int k = count; k < kShortLanes; ++k) rows[k] = &padding;
        if (count > 0) store_step(rows, out);
        work.add(work_of::kTranspose * 2 * channels * n_rows);
    }

    void lay_out(const ScaledQuery& scaled, EnhancedQuery& query) const {
        if (query.n_bands == n_bands) return;
        query.n_bands = n_bands;
        Short* ends = query.ends.resize(2 * channels * n_bands);
        for (const Short* a = scaled.shorts.begin(); a < scaled.shorts.end(); a += n_rows) {
            for (Size t = 0; t < n_bands; ++t) {
                *ends++ = a[t];
                *ends++ = a[n_rows - 1 - t];
            }
        }
        lay_out_bridge(scaled.shorts.begin(), query.bridge);
        if (is_absolute_) lay_out_bridge(scaled.deletions.begin(), query.deletions);
    }

    // Takes the rows of the bridge from a (channels, n_rows) array.
    void lay_out_bridge(const Short* series, Buffer<Shorts>& out) const {
        Shorts* bridge = out.resize(n_steps);
        if (n_steps == 0) return;
        bridge[n_steps - 1] = Shorts{};
        const Size count = n_rows - 2 * n_bands;
        for (Size channel = 0; channel < channels; ++channel, series += n_rows) {
            std::memcpy(each_lane(bridge) + channel * count, series + n_bands,
                        count * sizeof(Short));
        }
    }

    // Calls job(cost), with a value of the type that the measure's costs have in 16 bits.
    template <class Job>
    LBENHANCED_INLINE void under_cost(Job job) const {
        is_absolute_ ? job(AbsolutePairs{}) : job(SquaredPairs{});
    }

    Shorts* ends(Size block, Size channel) const {
        return ends_.begin() + ((block - first_block_) * channels + channel) * n_bands;
    }
    // Each step has its lower side, and then any upper one.
    Shorts* bridge(Size position) const {
        return bridges_.begin() + (position - first_block_ * kLanes) * n_steps * n_sides;
    }

    // It may stop short once every lane is above the limit.
    template <class Cost>
    LBENHANCED_INLINE BandSums sum_bands(const EnhancedQuery& query, Size block,
                                         const Floats& limit, Work& work) const {
        BandSums sums = {};
        for (Size channel = 0; channel < channels && n_bands > 0; ++channel) {
            if (channel > 0 && !at_most(sums.corners + sums.others, limit)) break;
            const Ends a = {&query.ends[2 * channel * n_bands]};
            const Shorts* b = ends(block, channel);
            // With the default V in a wide enough window, all loops can be unrolled.
            if (n_bands == kUsualBands && n_band_cells_ == square(kUsualBands)) {
                add_bands<Cost>(sums, a, b, {0, kUsualBands}, {-kUsualBands, kUsualBands});
            } else {
                // The cells grow with the square of V, so a large V must poll on its way.
                Size first = 0;
                for (; first + kBandsPerPoll < n_bands; first += kBandsPerPoll) {
                    add_bands<Cost>(sums, a, b, {first, first + kBandsPerPoll}, window_);
                    work.pass_time(work_of::kBandCell * kBandsPerPoll *
                                   cells_in_band(first, window_));
                }
                add_bands<Cost>(sums, a, b, {first, n_bands}, window_);
            }
            work.add(work_of::kBandCell * n_band_cells_);
        }
        return sums;
    }

    // Adds some steps of their bridges to the sums of some candidates. Both lists are
    // padded to a multiple of kBridges.
    LBENHANCED_INLINE void add_bridges(const EnhancedQuery& query, Run<std::uint32_t> positions,
                                       Interval steps, float* sums) const {
        const Size count = positions.stop - positions.first;
        const Shorts *rows = query.bridge.begin(), *const all = bridges_.begin();
        const Size stride = n_steps * n_sides, origin = first_block_ * kLanes;
        const auto run = [&](auto term) LBENHANCED_INLINE_LAMBDA {
            for (Size at = 0; at < count; at += kBridges) {
                const Shorts* bridges[kBridges];
                for (int k = 0; k < kBridges; ++k)
                    bridges[k] = all + (positions.first[at + k] - origin) * stride;
                Floats parts[kBridges] = {};
                for (Size t = steps.first; t < steps.stop; ++t) {
                    LBENHANCED_UNROLL
                    for (int k = 0; k < kBridges; ++k) parts[k] += term(bridges[k], t);
                }
                add_lanes(parts, sums + at);
            }
        };
        if (is_absolute_) {
            run([=, caps = query.deletions.begin(), upper = n_sides - 1](
                    const Shorts* sides, Size t) LBENHANCED_INLINE_LAMBDA {
                const Range<Shorts> range = {sides[t << upper], sides[(t << upper) + upper]};
                return AbsolutePairs::capped(short_excess(rows[t], range), caps[t]);
            });
        } else if (n_sides == 1) {
            run([=](const Shorts* values, Size t) LBENHANCED_INLINE_LAMBDA {
                return SquaredPairs::of(max(span(rows[t], values[t]), Shorts::all(-kShortMax)));
            });
        } else {
            run([=](const Shorts* sides, Size t) LBENHANCED_INLINE_LAMBDA {
                return SquaredPairs::of(short_excess(rows[t], {sides[2 * t], sides[2 * t + 1]}));
            });
        }
    }

    Size bytes() const { return ends_.bytes() + bridges_.bytes(); }

    Size channels = 0, n_rows = 0, n_bands = 0, n_sides = 0;
    Short least_deletion = 0;
    Size bridge_rows = 0, n_steps = 0;  // Over all channels. A step is one vector of rows.

private:
    static constexpr Size kUsualBands = 5, kBandsPerPoll = 32;

    struct Ends {
        const Short* values;

        LBENHANCED_INLINE Shorts operator[](Size t) const { return Shorts::pairs(values + 2 * t); }
    };

    template <class Cost>
    LBENHANCED_INLINE void add_bands(BandSums& sums, Ends a, const Shorts* b, Interval bands,
                                     Window window) const {
        const Short at_corners[] = {kShortMax, least_deletion};  // No step deletes a first value.
        const Shorts corner_caps = Shorts::pairs(at_corners), caps = Shorts::all(least_deletion);
        const auto difference = [](Shorts x, Shorts y)
                                    LBENHANCED_INLINE_LAMBDA { return span(max(x, y), min(x, y)); };
        if (bands.first == 0) sums.corners += Cost::capped(difference(a[0], b[0]), corner_caps);
        for (Size i = max<Size>(bands.first, 1); i < bands.stop; ++i) {
            sums.others += Cost::capped(least_in_band(a, b, i, window, difference), caps);
        }
    }

    // Turns rows that have a lane for each candidate into one step of each candidate's bridge.
    void store_step(const Range<Shorts>* const* rows, Shorts* out) const {
        constexpr int kSteps = kTileSteps<Shorts>;
        const Short* values[kShortLanes];
        for (int k = 0; k < kShortLanes; ++k) values[k] = each_lane(&rows[k]->lower);
        for (int first = 0; first < n_sides * kShortLanes; first += kSteps) {
            Shorts tile[kSteps];
            transpose_tile(values, first, tile);
            for (int k = 0; k < kSteps; ++k) {
                out[(first % kShortLanes + k) * n_steps * n_sides + first / kShortLanes] = tile[k];
            }
        }
    }

    bool is_absolute_ = false;
    Window window_ = {};
    Size first_block_ = 0, n_band_cells_ = 0;
    Buffer<Shorts> ends_, bridges_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

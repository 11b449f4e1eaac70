// The costs of a few anti-diagonals, a *block*, laid out by entry.
#pragma once

#include "alignment/cells.hpp"
#include "base/buffer.hpp"
#include "isa/lanes.hpp"
#include "measures/cost.hpp"

namespace lbenhanced::LBENHANCED_ISA {

struct Block {
    // Few enough that their costs stay in the cache, and enough to repay copying the signals.
    static constexpr Size kMaxCount = 64;

    Size first, count;
    Interval entries[kMaxCount];

    // Those that are allowed in any of its anti-diagonals from the k-th up to the stop-th.
    Interval entries_of(Size k, Size stop) const {
        return {entries[min(stop, count) - 1].first, entries[k].stop};
    }
};

// The sources of one anti-diagonal's costs. Entries that are not allowed may hold anything.
struct StoredCosts {
    const double* costs;

    LBENHANCED_INLINE Doubles lanes(Size r) const { return load_lanes<Doubles>(costs + r); }
    LBENHANCED_INLINE double one(Size r) const { return costs[r]; }
};
template <class Cost>
struct Differences {
    const double *a, *b;

    LBENHANCED_INLINE Doubles lanes(Size r) const {
        return Cost::of(load_lanes<Doubles>(a + r) - load_lanes<Doubles>(b + r));
    }
    LBENHANCED_INLINE double one(Size r) const { return Cost::of(a[r] - b[r]); }
};

class BlockCosts {
public:
    // The most anti-diagonals whose costs are asked of the caller at once.
    static constexpr Size kMaxGiven = 1024;

    BlockCosts(const AlignmentRequest& request, GivenCosts given, Work& work)
        : signals_(request.signals),
          n_(request.cells.n_rows),
          m_(request.cells.n_columns),
          given_(given),
          work_(work) {}

    // Blocks of these rows follow, in order, and none goes past anti-diagonal `stop`.
    void open(const AllowedCells& cells, Interval rows, Size stop) {
        const Size height = length_of(rows);
        rows_ = rows;
        stop_ = stop;
        // An odd number of cache lines, so that the channels do not compete for one set.
        stride_ = (divide_up(height + kWidth<Doubles>, 8) | 1) * 8;
        if (signals_.cost == kGivenCost) {
            allowed_columns_ = columns_of(cells, rows);
            given_columns_ = {0, 0};
            return;
        }
        double* out = a_.resize(signals_.channels * stride_);
        for (Size k = 0; k < signals_.channels; ++k, out += stride_) {
            const double* bottom = signals_.a + k * n_ + rows.stop - 1;
            for (Size r = 0; r < height; ++r) out[r] = bottom[-r];
            store_lanes(Doubles{}, out + height);
        }
        const Size size = min(signals_.channels, kChannelsAtOnce) * b_stride();
        if (size > b_.size()) std::memset(b_.resize(size), 0, size * sizeof(double));
    }

    // One channel's costs are quicker to compute than to store. Returns them by anti-diagonal.
    template <class Cost>
    auto load_differences(const Block& block) {
        copy_b(block, {0, 1});
        return [a = a_.begin(), b = b_.begin()](Size k) { return Differences<Cost>{a, b + k}; };
    }

    void store(const Block& block) {
        costs_.resize(divide_up(block.count, kTogether) * kTogether * stride_);
        if (signals_.cost == kGivenCost) return copy_given(block);
        for (Size first = 0; first < signals_.channels; first += kChannelsAtOnce) {
            const Interval channels = {first, min(first + kChannelsAtOnce, signals_.channels)};
            copy_b(block, channels);
            if (signals_.cost == kAbsoluteCost) {
                add_channels<Absolute>(block, channels);
            } else {
                add_channels<Squared>(block, channels);
            }
        }
        if (signals_.cost == kEuclideanCost)
            apply(block, [](double sum) { return std::sqrt(sum); });
        // Unit vectors are at most 2 apart. A mark's square swallows the rest of its sum.
        if (signals_.cost == kCosineCost)
            apply(block, [](double sum) { return sum * (sum > 8 ? 1 / square(kZeroMark) : 0.5); });
    }
    StoredCosts stored(Size k) const { return {&costs_[k * stride_]}; }

private:
    // These many channels fit in the first cache, and the sums of these many anti-diagonals in
    // registers.
    static constexpr Size kChannelsAtOnce = 12, kTogether = 8;

    Size b_stride() const { return stride_ + Block::kMaxCount; }
    // The column of a block's first entry.
    Size first_column(const Block& block) const { return block.first - (rows_.stop - 1); }

    Interval columns_in(const Block& block) const {
        const Size first = first_column(block);
        return {max<Size>(0, first + block.entries[0].first),
                min(m_, first + block.count - 1 + block.entries[block.count - 1].stop)};
    }

    void copy_b(const Block& block, Interval channels) {
        const Interval columns = columns_in(block);
        const Size count = length_of(columns), offset = columns.first - first_column(block);
        for (Size k = channels.first; count > 0 && k < channels.stop; ++k) {
            const double* values = signals_.b + k * m_ + columns.first;
            double* out = &b_[(k - channels.first) * b_stride() + offset];
            for (Size j = 0; j < count; ++j)
                out[j] = values[j] == values[j] ? values[j] : kInfinity;
        }
    }

    // Each cell's channels add in order, as everywhere else.
    template <class Cost>
    LBENHANCED_NO_INLINE void add_channels(const Block& block, Interval channels) {
        const Size stride = stride_, b_step = b_stride(), count = length_of(channels);
        for (Size first = 0; first < block.count; first += kTogether) {
            const Interval entries = block.entries_of(first, first + kTogether);
            for (Size r = entries.first; r < entries.stop; r += kWidth<Doubles>) {
                double* const out = &costs_[first * stride + r];
                const double *a = &a_[channels.first * stride + r], *b = &b_[first + r];
                Doubles sums[kTogether];
                LBENHANCED_UNROLL
                for (int k = 0; k < kTogether; ++k)
                    sums[k] = Cost::of(load_lanes<Doubles>(a) - load_lanes<Doubles>(b + k));
                if (channels.first > 0) {
                    LBENHANCED_UNROLL
                    for (int k = 0; k < kTogether; ++k)
                        sums[k] += load_lanes<Doubles>(out + k * stride);
                }
                for (Size channel = 1; channel < count; ++channel) {
                    const Doubles x = load_lanes<Doubles>(a += stride);
                    b += b_step;
                    LBENHANCED_UNROLL
                    for (int k = 0; k < kTogether; ++k)
                        sums[k] = Cost::add(sums[k], x - load_lanes<Doubles>(b + k));
                }
                LBENHANCED_UNROLL
                for (int k = 0; k < kTogether; ++k) store_lanes(sums[k], out + k * stride);
            }
            work_.add(work_of::kExtraChannel * count * kTogether *
                      (max<Size>(length_of(entries), 0) / kWidth<Doubles> + 1));
        }
    }

    template <class Function>
    void apply(const Block& block, Function function) {
        for (Size k = 0; k < block.count; ++k) {
            double* const costs = &costs_[k * stride_];
            const Interval entries = block.entries[k];
            for (Size r = entries.first; r < entries.stop; ++r) costs[r] = function(costs[r]);
        }
    }

    void copy_given(const Block& block) {
        const Interval columns = columns_in(block);
        if (min(columns.stop, allowed_columns_.stop) > max(given_columns_.stop, columns.first)) {
            const Size stop = min(stop_, block.first + kMaxGiven) - rows_.first;
            given_columns_ = {columns.first, min(stop, allowed_columns_.stop)};
            given_block_ = given_.read(given_.context, rows_, given_columns_);
            if (!given_block_) throw Interrupted{};
            work_.add(work_of::kCell * length_of(rows_) * length_of(given_columns_));
        }
        const Size width = length_of(given_columns_);
        for (Size k = 0; k < block.count; ++k) {
            double* const costs = &costs_[k * stride_];
            const double* const given = given_block_;
            const Interval entries = block.entries[k];
            const Size bottom =
                (length_of(rows_) - 1) * width + first_column(block) + k - given_columns_.first;
            for (Size r = entries.first; r < entries.stop; ++r)
                costs[r] = given[bottom - r * (width - 1)];
        }
    }

    const Signals signals_;
    const Size n_, m_;
    const GivenCosts given_;
    Work& work_;
    Interval rows_ = {}, allowed_columns_ = {}, given_columns_ = {};
    Size stop_ = 0, stride_ = 0;
    const double* given_block_ = nullptr;
    Buffer<double> a_, b_, costs_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

// Gives a table the inputs that its measure lists (measures/measure.hpp), and owns their memory.
#pragma once

#include "dtw/amplifier.hpp"
#include "measures/weights.hpp"
#include "series/batch.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Lanes>
class Inputs {
public:
    explicit Inputs(Work& work) : work_(work) {}

    void set_weighting(Weighting weighting) {
        weighting_ = weighting;
        weighed_rows_ = 0;
    }

    // Those that depend only on the table's shape.
    template <class M>
    void set_constants(Table<Lanes>& table, const Batch<Lanes>& batch, const Metric& metric,
                       const Amplifier<Lanes>& amplifier) {
        if constexpr (kReads<M, kPenalty>) {
            const double penalty = M::penalty(metric.parameters);
            table.penalty = amplifier.convert(penalty);
            table.penalty_per_channel =
                table.channels == 1 ? table.penalty : amplifier.convert(penalty / table.channels);
        }
        if constexpr (kReads<M, kOffsetCost>) {
            const Size max_offset = max_offset_of(table);
            Lanes* middle = by_offset_.resize(2 * max_offset + 1) + max_offset;
            multiply(amplifier.convert(M::cost_per_offset(metric.parameters)), max_offset + 1,
                     middle);
            for (Size k = 1; k <= max_offset; ++k) middle[-k] = middle[k];
            table.by_offset = middle;
        } else if constexpr (kReads<M, kWeight>) {
            table.by_offset = weigh(table, batch, metric);
        }
    }

    // Those that depend on its values, and on its final window.
    template <class M>
    void set_terms(Table<Lanes>& table) {
        if constexpr (kAllows<M, kNarrowerWindow>) {
            const Size n = table.n_rows;
            const Size count =
                max_offset_of(table) + max(n - table.shortest, table.n_columns - n) + 1;
            multiply(table.penalty, count, penalty_times_.resize(count));
            table.penalty_times = penalty_times_.begin();
        }
        if constexpr (kReads<M, kValueTerms>) {
            table.row_terms =
                value_terms<M>(table, table.query, table.query_stride, table.n_rows, rows_);
            table.column_terms = value_terms<M>(table, table.candidates, table.candidate_stride,
                                                table.n_columns, columns_);
        }
    }

private:
    // The furthest diagonal that a strip touches.
    static Size max_offset_of(const Table<Lanes>& table) {
        return min(max(-table.window.lowest, table.window.highest) + kStripRows,
                   max(table.n_rows, table.n_columns) - 1);
    }

    // out[k] is k times the cost.
    LBENHANCED_NO_INLINE void multiply(const Lanes cost, Size count, Lanes* out) {
        Lanes product = {};
        for (Size k = 0; k < count; ++k) {
            if constexpr (std::is_same_v<Lanes, Shorts>) {
                out[k] = product;
                product += cost;  // A sum saturates, where a product would wrap.
            } else {
                out[k] = cost * spread<Lanes>(k);
            }
        }
        work_.add(work_of::kKeogh * count);
    }

    template <class M>
    LBENHANCED_NO_INLINE const Lanes* value_terms(const Table<Lanes>& table, const Lanes* values,
                                                  Size stride, Size length, Buffer<Lanes>& terms) {
        const Lanes penalty = table.penalty;
        const Size channels = table.channels;
        Lanes* out = terms.resize(length);
        out[0] = penalty;  // Any finite value will do: only the diagonal step enters the first.
        const auto fill = [=](Size n_channels) LBENHANCED_INLINE_LAMBDA {
            for (Size t = 1; t < length; ++t) {
                const Point<Lanes> point = {values + t, values + t - 1, stride, n_channels};
                out[t] = M::value_term(point, penalty);
            }
        };
        channels == 1 ? fill(1) : fill(channels);
        work_.add(work_of::kKeogh * channels * length);
        return out;
    }

    // A lane keeps its weights while its length stays the same.
    LBENHANCED_NO_INLINE const Lanes* weigh(const Table<Lanes>& table, const Batch<Lanes>& batch,
                                            const Metric& metric) {
        const Size max_offset = max_offset_of(table);
        if (weights_.use(metric) || table.n_rows != weighed_rows_ ||
            max_offset > weighed_offsets_) {
            for (Size& length : weighed_lengths_) length = 0;
            weighed_rows_ = table.n_rows;
            weighed_offsets_ = max_offset;
        }
        Lanes* middle = by_offset_.resize(2 * weighed_offsets_ + 1) + weighed_offsets_;
        for (int lane = 0; lane < kWidth<Lanes>; ++lane) {
            const Size length = max(table.n_rows, batch.length_of(lane));
            if (length == weighed_lengths_[lane]) continue;
            weighed_lengths_[lane] = length;
            for (Size k = 0; k <= weighed_offsets_; ++k) {
                const double weight = weights_.at(k, length) / weighting_.unit;
                each_lane(middle + k)[lane] = each_lane(middle - k)[lane] =
                    static_cast<Scalar<Lanes>>(min(weight, weighting_.most));
                work_.pass_time(work_of::kWeight);
            }
            work_.add(work_of::kEnvelope * weighed_offsets_);
        }
        return middle;
    }

    Work& work_;
    Buffer<Lanes> rows_, columns_, by_offset_, penalty_times_;
    Weights weights_;
    Weighting weighting_;
    // What `by_offset_` holds the weights for.
    Size weighed_rows_ = 0, weighed_offsets_ = 0, weighed_lengths_[kWidth<Lanes>] = {};
};

}  // namespace lbenhanced::LBENHANCED_ISA

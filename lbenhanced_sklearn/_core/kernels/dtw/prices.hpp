// Gives a table what its measure reads beside the series, and owns the memory for that.
#pragma once

#include "../batch.hpp"
#include "../measures/weights.hpp"
#include "cost_table.hpp"

namespace lbenhanced {
namespace {

template <class Lanes>
class Prices {
public:
    explicit Prices(Work& work) : work_(work) {}

    void set_weighting(Weighting weighting) {
        weighting_ = weighting;
        weighed_rows_ = 0;
    }

    // What depends on the table's shape. units.rate(price) converts a parameter to the lanes' unit.
    template <class M, class Units>
    void set_rates(Table<Lanes>& table, const Batch<Lanes>& batch, const Metric& metric,
                   const Units& units) {
        if constexpr (M::kHasToll) {
            table.toll = units.template rate<Lanes>(M::toll(metric));
            table.toll_per_channel =
                table.channels == 1 ? table.toll
                                    : units.template rate<Lanes>(M::toll(metric) / table.channels);
        }
        if constexpr (M::kByDiagonal == ByDiagonal::kStiffness) {
            const Size reach = reach_of(table);
            Lanes* middle = by_diagonal_.resize(2 * reach + 1) + reach;
            multiply(units.template rate<Lanes>(2 * metric.stiffness), reach + 1, middle);
            for (Size k = 1; k <= reach; ++k) middle[-k] = middle[k];
            table.by_diagonal = middle;
            weighed_rows_ = 0;
        } else if constexpr (M::kByDiagonal == ByDiagonal::kWeight) {
            table.by_diagonal = weigh(table, batch, metric.steepness);
        }
    }

    // What depends on its values and on its final band.
    template <class M>
    void set_notes(Table<Lanes>& table) {
        if constexpr (M::kHasToll) {
            const Size n = table.n_rows;
            const Size count = reach_of(table) + max(n - table.shortest, table.n_columns - n) + 1;
            multiply(table.toll, count, returns_.resize(count));
            table.returns = returns_.begin();
        }
        if constexpr (M::kSkips) {
            table.row_notes = note<M>(table, table.query, table.query_stride, table.n_rows, rows_);
            table.column_notes =
                note<M>(table, table.candidates, table.candidate_stride, table.n_columns, columns_);
        }
    }

private:
    // The furthest diagonal that a strip touches.
    static Size reach_of(const Table<Lanes>& table) {
        return min(max(-table.band.lowest, table.band.highest) + kStripRows,
                   max(table.n_rows, table.n_columns) - 1);
    }

    // out[k] is k times the price.
    LBENHANCED_NO_INLINE void multiply(const Lanes price, Size count, Lanes* out) {
        Lanes product = {};
        for (Size k = 0; k < count; ++k) {
            if constexpr (std::is_same_v<Scalar<Lanes>, Short>) {
                out[k] = product;
                product += price;  // A sum saturates, where a product would wrap.
            } else {
                out[k] = price * spread<Lanes>(k);
            }
        }
        work_.spend(price::kKeogh * count);
    }

    template <class M>
    LBENHANCED_NO_INLINE const Lanes* note(const Table<Lanes>& table, const Lanes* values,
                                           Size stride, Size length, Buffer<Lanes>& notes) {
        const Lanes toll = table.toll;
        const Size channels = table.channels;
        Lanes* out = notes.resize(length);
        out[0] = toll;  // No step skips the first value.
        for (Size t = 1; t < length; ++t) {
            const auto change_in = [=](Size k) LBENHANCED_INLINE_LAMBDA {
                return values[k * stride + t] - values[k * stride + t - 1];
            };
            out[t] = M::note(change_in, channels, toll);
        }
        work_.spend(price::kKeogh * channels * length);
        return out;
    }

    // A lane keeps its weights while its length stays the same.
    LBENHANCED_NO_INLINE const Lanes* weigh(const Table<Lanes>& table, const Batch<Lanes>& batch,
                                            double steepness) {
        const Size reach = reach_of(table);
        if (table.n_rows != weighed_rows_ || steepness != steepness_ || reach > reach_) {
            for (Size& length : lengths_) length = 0;
            weighed_rows_ = table.n_rows;
            steepness_ = steepness;
            reach_ = reach;
        }
        Lanes* middle = by_diagonal_.resize(2 * reach_ + 1) + reach_;
        for (int lane = 0; lane < kWidth<Lanes>; ++lane) {
            const Size length = max(table.n_rows, batch.length_of(lane));
            if (length == lengths_[lane]) continue;
            lengths_[lane] = length;
            for (Size k = 0; k <= reach_; ++k) {
                const double weight = weights_.at(steepness, k, length) / weighting_.unit;
                each_lane(middle + k)[lane] = each_lane(middle - k)[lane] =
                    static_cast<Scalar<Lanes>>(min(weight, weighting_.most));
                work_.pass_time(price::kWeight);
            }
            work_.spend(price::kEnvelope * reach_);
        }
        return middle;
    }

    Work& work_;
    Buffer<Lanes> rows_, columns_, by_diagonal_, returns_;
    Weights weights_;
    Weighting weighting_;
    // What `by_diagonal_` holds the weights for.
    Size weighed_rows_ = 0, reach_ = 0, lengths_[kWidth<Lanes>] = {};
    double steepness_ = 0;
};

}  // namespace
}  // namespace lbenhanced

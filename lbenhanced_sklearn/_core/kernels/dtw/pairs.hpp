// Pairs of a query and a candidate that wait for a full batch. Any lane may hold any query, so that
// several queries can fill a batch between them.
#pragma once

#include "series/batch.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Lanes>
class Pairs {
public:
    using Value = Scalar<Lanes>;

    Pairs(Size channels, Work& work) {
        queries_.configure(channels, 0, work);
        candidates.configure(channels, 0, work);
    }

    // Returns the pair's lane. All the queries of a batch have one length.
    int add(const Value* query, Size n_rows, const Value* candidate, Size n_columns) {
        const int lane = count();
        is_same_ = (lane == 0 || is_same_) && queries_.holds(lane, query);
        wanted_[lane] = query;
        n_rows_ = n_rows;
        candidates.add(candidate, n_columns);
        return lane;
    }

    int count() const { return candidates.count(); }
    bool is_full() const { return count() == kWidth<Lanes>; }

    // Whether each lane has the query that it had in the last batch, with all derived from that.
    bool has_same_queries() const { return is_same_; }

    Batch<Lanes>& queries() {
        if (is_same_) return queries_;
        is_same_ = true;
        queries_.clear();
        for (int lane = 0; lane < count(); ++lane) queries_.add(wanted_[lane], n_rows_);
        return queries_;
    }

    // Queries are known by their addresses: call this before those are used for others.
    void forget_queries() { queries_.clear(); }

    Batch<Lanes> candidates;

private:
    Batch<Lanes> queries_;
    const Value* wanted_[kWidth<Lanes>];
    Size n_rows_ = 0;
    bool is_same_ = false;
};

}  // namespace lbenhanced::LBENHANCED_ISA

// Sliding minimum and maximum in linear time, without a branch on the data (van Herk, 1992).
#pragma once

#include "series/window.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <class Lanes>
struct Range {
    Lanes lower, upper;
};

template <class Lanes>
LBENHANCED_INLINE Range<Lanes> merge(const Range<Lanes>& a, const Range<Lanes>& b) {
    return {min(a.lower, b.lower), max(a.upper, b.upper)};
}

// A range for each row. With a stride of 0 they are all the same one.
template <class Lanes>
struct Envelope {
    const Range<Lanes>* ranges;
    Size stride;

    const Range<Lanes>& operator[](Size row) const { return ranges[row * stride]; }
};

// out[i] merges range_at(j) over the columns j that the window allows in row i.
//
// The columns of `width` consecutive rows have one in common, the pivot. Each row's are a run that
// ends at the pivot and a run that starts there, so one backward and one forward scan serve them
// all.
template <class Lanes, class RangeAt>
void slide(RangeAt range_at, Size n_columns, Window window, Size n_rows, Range<Lanes>* out) {
    const Size last = n_columns - 1;
    window = {max(window.lowest, 1 - n_rows), min(window.highest, last)};
    for (Size start = 0; start < n_rows; start += window.width()) {
        const Size stop = min(start + window.width(), n_rows);
        const Size pivot = min(start + window.highest, last);
        Range<Lanes> run = range_at(pivot);
        for (Size j = pivot - 1; j >= window.first_column(stop); --j) run = merge(run, range_at(j));
        for (Size i = stop - 1; i >= start; --i) {
            out[i] = run = merge(run, range_at(window.first_column(i)));
        }
        run = range_at(pivot);
        for (Size i = start + 1; i < stop; ++i) {
            run = merge(run, range_at(window.last_column(i, n_columns)));
            out[i] = merge(out[i], run);
        }
    }
}

template <class Lanes>
void build_envelope(const Lanes* values, Size length, Window window, Size n_rows,
                    Range<Lanes>* out) {
    slide([=](Size j) { return Range<Lanes>{values[j], values[j]}; }, length, window, n_rows, out);
}

// How far a value lies outside a range, with a sign.
template <class Lanes, class Value, class Limit>
LBENHANCED_INLINE Lanes excess(Value value, const Range<Limit>& range) {
    const Lanes lanes = spread<Lanes>(value);
    return lanes - min(max(lanes, spread<Lanes>(range.lower)), spread<Lanes>(range.upper));
}

}  // namespace lbenhanced::LBENHANCED_ISA

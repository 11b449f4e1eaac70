// How an index arranges and scales its series. None of this changes an answer.
//
// layout.cpp is compiled once, for the baseline, and so may use the standard library.
#pragma once

#include "api.hpp"

namespace lbenhanced {

// The index holds (value - centres[channel]) * scale. The scale is a power of two that brings a
// typical series' largest magnitude near 1, and nearly all scaled values are within `usual_max`.
struct Scaling {
    const double* centres;
    double scale, usual_max;
};

Scaling choose_scaling(SeriesSet series, double* centres, Monitor);

// The series at position p are the copies members[firsts[p] .. firsts[p + 1]), by rising index.
struct Arrangement {
    Size *members, *firsts;
};

// Gives each distinct series a position, by rising length, with similar series together. Returns
// the number of positions.
Size arrange(SeriesSet series, Scaling scaling, Arrangement out, Monitor);

// Lists the series by (length, index).
void sort_by_length(SeriesSet series, Size* order, Monitor);

}  // namespace lbenhanced

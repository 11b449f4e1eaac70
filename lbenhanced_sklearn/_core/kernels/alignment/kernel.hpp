// The kernel with lanes along one pair. It fills a tile of a table in float64, from the totals
// along two of the tile's edges, and leaves those along the other two in their place.
#pragma once

#include "alignment/costs.hpp"
#include "alignment/ends.hpp"
#include "alignment/moves.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// The cells of some rows that lie on some anti-diagonals. An edge is infinite where no cell is
// allowed, except that `row` is never read or written more than two places before its first.
struct TableTile {
    Interval rows, anti_diagonals;
    // In: the row above. Out: the last row. Each plane starts two anti-diagonals before the tile.
    double* row;
    Size row_stride;
    // In: the two anti-diagonals before. Out: the last two. The planes of the earlier come first,
    // and each *ends* with the tile's first row. Null is infinite, and is not wanted back.
    double* side = nullptr;
    Size side_stride = 0;
};

inline void fill_with_infinity(double* values, Size count) {
    for (Size k = 0; k < count; ++k) values[k] = kInfinity;
}

class AlignmentKernel {
public:
    AlignmentKernel(const AlignmentRequest& request, GivenCosts given, Work& work)
        : request_(request), work_(work), costs_(request, given, work) {}

    // Each end of a path in the tile is offered to `end`, and its moves are added to `moves`.
    // Either may be null. `cells` are the request's, or fewer of their columns.
    void fill(const AllowedCells& cells, const TableTile& tile, PathEnd* end, Moves* moves);
    // The edges have planes of starts too. Those count the columns from `origin`.
    void fill_with_starts(const TableTile& tile, Size origin);

private:
    // Rows of a tile that are filled together.
    struct Rows {
        Interval rows;
        double* row;  // The edge's value for the anti-diagonal at hand.
        Size row_stride;
        Moves::Room moves;
        PathEnd* end;
    };

    template <Keeps kKeeps>
    void fill_tile(const AllowedCells& cells, const TableTile& tile, PathEnd* end, Moves* moves);
    template <Keeps kKeeps>
    void fill_block(Rows& rows);
    template <Keeps kKeeps, class Steps, class CostsAt>
    void fill_block(Rows& rows, CostsAt costs_at);

    const AlignmentRequest request_;
    Work& work_;
    BlockCosts costs_;
    Block block_;
    Buffer<double> memory_;
    AntiDiagonals planes_ = {};
    Size origin_ = 0;
};

}  // namespace lbenhanced::LBENHANCED_ISA

// How a table is cut into tiles, and the edges that are kept of each.
//
// Tile (s, k) has the s-th strip of rows, and the k-th run of anti-diagonals. It waits only for
// (s - 1, k) and (s, k - 1).
#pragma once

#include "alignment/kernel.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Tiling {
public:
    Tiling(const AlignmentRequest& request, Size tile_height)
        : height(tile_height),
          width(width_for(request, height)),
          n_strips(divide_up(request.cells.n_rows, height)),
          cells_(request.cells),
          planes_(n_planes(request.pattern)),
          row_size_(planes_ * (width + 2)),
          side_size_(2 * planes_ * min(height, cells_.n_rows)) {
        Size count = 0;
        for (Size strip = 0; strip < n_strips; ++strip) {
            const Interval tiles = tiles_of(strip);
            strips_.push({tiles, count});
            count += length_of(tiles);
        }
        Least* const least = least_.resize(count);
        for (Size k = 0; k < count; ++k) least[k] = {kInfinity, kInfinity};
        try {
            edges_.resize(count * (row_size_ + side_size_));  // A dead tile's are never touched.
        } catch (OutOfMemory& error) {
            error.way_out = "Narrow the window, lower max_stretch, or shorten the signals.";
            throw;
        }
    }

    // Low tiles follow the live cells closely, and are quick to fill again. They grow until their
    // edges fit a budget, or take no more than one tile's moves.
    static Size choose_height(const AlignmentRequest& request) {
        const AllowedCells& cells = request.cells;
        const double budget = max(192e6, 200.0 * max(cells.n_rows, cells.n_columns));
        const double per_cell = 2.0 * sizeof(double) * n_planes(request.pattern);
        const double n_cells = 1.0 * cells.n_rows * widest_row(cells);
        Size height = request.signals.cost == kGivenCost ? kMaxHeight : kMaxHeight / 2;
        while (per_cell * n_cells / height > max(budget, per_cell / 4 * height * height))
            height *= 2;
        return height;
    }

    Interval rows_of(Size strip) const {
        return {strip * height, min((strip + 1) * height, cells_.n_rows)};
    }
    Interval tiles_of(Size strip) const {
        const Interval all = anti_diagonals_of(cells_, rows_of(strip));
        return {all.first / width, divide_up(all.stop, width)};
    }

    // Whether any total that enters a tile is within the cutoff.
    bool is_reached(Size strip, Size k, double cutoff) const {
        return min(least_of(strip - 1, k).in_row, least_of(strip, k - 1).in_side) <= cutoff;
    }

    // Returns a tile whose edges hold the totals that enter it. They take `n_values()` at `room`.
    TableTile open(Size strip, Size k, double* room) const {
        const auto copy = [&](bool is_finite, Size from_strip, Size from_k, Size at, Size count) {
            if (!is_finite) return fill_with_infinity(room + at, count);
            std::memcpy(room + at, edges_of(from_strip, from_k) + at, count * sizeof(double));
        };
        copy(least_of(strip - 1, k).in_row < kInfinity, strip - 1, k, 0, row_size_);
        copy(least_of(strip, k - 1).in_side < kInfinity, strip, k - 1, row_size_, side_size_);
        return {rows_of(strip),   {k * width, (k + 1) * width}, room, width + 2,
                room + row_size_, side_size_ / (2 * planes_)};
    }
    Size n_values() const { return row_size_ + side_size_; }
    double* edges_of(Size strip, Size k) const { return &edges_[number_of(strip, k) * n_values()]; }

    // For a tile that has been filled in its own edges. No plane is below the first.
    void close(Size strip, Size k, const TableTile& tile) {
        const double* const last = tile.side + planes_ * tile.side_stride;
        least_[number_of(strip, k)] = {
            least_in(tile.row, tile.row_stride),
            min(least_in(tile.side, tile.side_stride), least_in(last, tile.side_stride))};
    }

    const Size height, width, n_strips;

private:
    struct Strip {
        Interval tiles;
        Size first_number;
    };
    struct Least {
        double in_row, in_side;
    };

    // The caller gives the costs of a rectangle, of which a wider tile wastes less.
    static Size width_for(const AlignmentRequest& request, Size height) {
        const Size least = request.signals.cost == kGivenCost && request.tile_height == 0
                               ? BlockCosts::kMaxGiven
                               : 0;
        return max(2 * height, least);
    }

    static double least_in(const double* values, Size count) {
        Doubles lanes = spread<Doubles>(kInfinity);
        Size k = 0;
        for (; k + kWidth<Doubles> <= count; k += kWidth<Doubles>)
            lanes = min(lanes, lanes_at(values + k));
        double least = kInfinity;
        for (; k < count; ++k) least = min(least, values[k]);
        for (int lane = 0; lane < kWidth<Doubles>; ++lane)
            least = min(least, each_lane(&lanes)[lane]);
        return least;
    }

    Size number_of(Size strip, Size k) const {
        return strips_[strip].first_number + k - strips_[strip].tiles.first;
    }
    Least least_of(Size strip, Size k) const {
        if (strip < 0 || k < strips_[strip].tiles.first || k >= strips_[strip].tiles.stop)
            return {kInfinity, kInfinity};
        return least_[number_of(strip, k)];
    }

    const AllowedCells cells_;
    const Size planes_, row_size_, side_size_;
    Buffer<Strip> strips_;
    Buffer<Least> least_;
    Buffer<double> edges_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

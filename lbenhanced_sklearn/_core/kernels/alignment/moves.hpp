// The best move into each cell of some rows, and the walk back along them.
#pragma once

#include "alignment/recurrence.hpp"
#include "base/buffer.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// The most rows that are filled together. An entry then fits in a byte, and all in the first cache.
constexpr Size kMaxHeight = 256;

// A path, which grows from its last link towards its first.
struct Walk {
    Size i, j;    // The next link.
    Size* links;  // The last one written.

    void link() {
        *--links = j;
        *--links = i;
    }
};

class Moves {
public:
    explicit Moves(const AlignmentRequest& request)
        : cells_(request.cells),
          runs_(n_runs(request.pattern)),
          is_limited_(request.pattern.max_stretch > 0) {}

    // Each anti-diagonal has so many bytes: its first entry, and then the moves of its vectors.
    struct Room {
        std::uint8_t* bytes;
        Size stride;
    };

    // Rows must follow those of the last call, which had kMaxHeight.
    Room add(Interval rows, Interval anti_diagonals) {
        const Size widest = min(length_of(rows), widest_anti_diagonal(cells_));
        const Size stride = 1 + 2 * runs_ * divide_up(widest, kWidth<Doubles>), at = bytes_.size();
        parts_.push({rows, anti_diagonals.first, at, stride});
        return {bytes_.resize(at + max<Size>(length_of(anti_diagonals), 0) * stride) + at, stride};
    }
    void clear() {
        parts_.clear();
        bytes_.clear();
    }

    // A path starts at an entry. Its move is then the diagonal one, out of the table.
    static LBENHANCED_NO_INLINE void mark_start(std::uint8_t* anti_diagonal, Size entry,
                                                Size runs) {
        const Size place = entry - anti_diagonal[0];
        std::uint8_t* bits = anti_diagonal + 1 + place / kWidth<Doubles> * 2 * runs;
        for (Size k = 0; k < 2 * runs; ++k) bits[k] |= 1 << place % kWidth<Doubles>;
    }

    // Goes on until it leaves these cells. Returns false if it meets one that is not allowed, which
    // only a move into a cell with an infinite total can lead to.
    bool follow(Walk& walk, Work& work) const {
        const Size top = parts_[0].rows.first;
        while (walk.i >= top && walk.j >= 0) {
            const Part& part = parts_[(walk.i - top) / kMaxHeight];
            if (!allows(cells_, walk.i, walk.j)) return false;
            if (walk.i + walk.j < part.first) break;
            if (!(is_limited_ ? follow<true>(part, walk, work) : follow<false>(part, walk, work)))
                return false;
        }
        return true;
    }

private:
    struct Part {
        Interval rows;
        Size first, at, stride;  // Its first anti-diagonal, and where that is in `bytes_`.
    };

    // Stops at a cell that is not allowed, or outside the part.
    template <bool kIsLimited>
    bool follow(const Part part, Walk& shared, Work& work) const {
        const AllowedCells cells = cells_;
        const std::uint8_t* const bytes = &bytes_[part.at];
        const Size runs = kIsLimited ? runs_ : 1;
        Walk walk = shared;
        while (walk.i >= part.rows.first && walk.i + walk.j >= part.first &&
               allows(cells, walk.i, walk.j)) {
            const std::uint8_t* anti_diagonal =
                bytes + (walk.i + walk.j - part.first) * part.stride;
            const std::size_t place = part.rows.stop - 1 - walk.i - anti_diagonal[0];
            const std::uint8_t* bits = anti_diagonal + 1 + place / kWidth<Doubles> * 2 * runs;
            const auto is_better = [=](Size run) {
                return ~bits[run] >> place % kWidth<Doubles> & 1;
            };
            walk.link();
            if constexpr (kIsLimited) {
                Size run = 2 * runs - 1;
                while (run >= 0 && !is_better(run)) --run;
                const Size is_across = run >= runs;
                for (Size length = run + 1 - is_across * runs; length > 0; --length) {
                    if (--(is_across ? walk.j : walk.i) < 0) return false;
                    walk.link();
                }
                --walk.i;
                --walk.j;
            } else {
                const int is_down = is_better(0), is_across = is_better(1);
                walk.i -= is_across ^ 1;
                walk.j -= is_across | (is_down ^ 1);
            }
            work.pass_time(work_of::kLink * runs);
        }
        shared = walk;
        return true;
    }

    const AllowedCells cells_;
    const Size runs_;
    const bool is_limited_;
    Buffer<Part> parts_;
    Buffer<std::uint8_t> bytes_;
};

}  // namespace lbenhanced::LBENHANCED_ISA

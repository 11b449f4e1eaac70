// The best path between two signals, with no table in memory.
//
// A first pass fills the tiles that some total within the cutoff reaches, and keeps their edges.
// The path is then followed back from the best end, and each tile that it crosses is filled again,
// now with its moves. A small or a narrow table keeps its moves at once instead.
#include "host/waiting.hpp"
#include "jobs/alignment/cutoff.hpp"
#include "jobs/alignment/tiling.hpp"
#include "jobs/jobs.hpp"

namespace lbenhanced::LBENHANCED_ISA {

class Alignment {
public:
    static Alignment* open(const AlignmentRequest& request, Work& work);
    virtual ~Alignment() = default;

    virtual void fill(Interval some, GivenCosts given, Work& work) {
        AlignmentKernel kernel(request_, given, work);
        for (Size strip = max<Size>(some.first, 0); strip < some.stop; ++strip) {
            fill_strip(strip, kernel, work);
            publish(states_[strip].n_filled, kAll);
        }
    }

    // Writes the path so that it ends at `stop`.
    Traced trace(Size* stop, GivenCosts given, Work& work) {
        wait_for_above(states_.size(), kAll, work);
        PathEnd end;
        for (const StripState& state : states_) end.keep_better(state.end);
        Walk walk = {end.i, end.j, stop};
        if (!(end.total < kInfinity && follow(walk, given, work) &&
              may_start(request_, walk.links[0], walk.links[1]))) {
            return {0, end.total, kNotComputed, kNotComputed};
        }
        const Norm norm = {request_.signals.cost != kSquaredCost};
        const Size n_steps = end.i - walk.links[0] + end.j - walk.links[1] + 2;
        return {(stop - walk.links) / 2, end.total, norm.root(end.total),
                norm.root(end.total / n_steps)};
    }

    Strips strips = {};

protected:
    static constexpr Size kAll = std::numeric_limits<Size>::max();

    // A cache line each, since threads write them.
    struct alignas(64) StripState {
        Size n_filled;  // All tiles before this one are done.
        PathEnd end;
    };

    explicit Alignment(const AlignmentRequest& request) : request_(request), moves_(request) {}

    void set_strips(Size count, Size max_threads) {
        strips = {{0, count}, max_threads};
        StripState* const states = states_.resize(count);
        for (Size strip = 0; strip < count; ++strip) states[strip] = {0, PathEnd{}};
    }
    void wait_for_above(Size strip, Size n_tiles, Work& work) const {
        if (strip > 0) wait_for(states_[strip - 1].n_filled, n_tiles, work.monitor());
    }

    virtual void fill_strip(Size strip, AlignmentKernel& kernel, Work& work) = 0;
    virtual bool follow(Walk& walk, GivenCosts given, Work& work) = 0;

    const AlignmentRequest request_;
    Moves moves_;
    Buffer<StripState> states_;
};

class OnePass final : public Alignment {
public:
    OnePass(const AlignmentRequest& request, Work& work)
        : Alignment(request), corridor_(request, work) {
        set_strips(divide_up(request.cells.n_rows, kMaxHeight), 1);
    }

    // Its moves take a few megabytes, or about as much as its path.
    static bool suits(const AlignmentRequest& request) {
        const AllowedCells& cells = request.cells;
        const Size width = widest_anti_diagonal(cells) * n_planes(request.pattern);
        return width <= 64 || width * (cells.n_rows + cells.n_columns) <= Size{1} << 21;
    }

private:
    void fill_strip(Size strip, AlignmentKernel& kernel, Work& work) override {
        wait_for_above(strip, kAll, work);
        const Size top = strip * kMaxHeight;
        corridor_.fill(kernel, {top, min(top + kMaxHeight, request_.cells.n_rows)}, {0, kAll},
                       states_[strip].end, &moves_);
    }
    bool follow(Walk& walk, GivenCosts, Work& work) override { return moves_.follow(walk, work); }

    Corridor corridor_;
};

class TwoPasses final : public Alignment {
public:
    TwoPasses(const AlignmentRequest& request, Work& work)
        : Alignment(request),
          tiling_(request,
                  request.tile_height ? request.tile_height : Tiling::choose_height(request)) {
        const Size n_across = length_of(tiling_.tiles_of(tiling_.n_strips / 2));
        set_strips(tiling_.n_strips, max<Size>(1, n_across / 3));
        if (!gains_by_cutoff()) return;
        coarse_ = open(coarse_signals_.average(request, work), work);
        strips.numbers.first = -length_of(coarse_->strips.numbers);
    }
    ~TwoPasses() override { delete coarse_; }

    void fill(Interval some, GivenCosts given, Work& work) override {
        if (some.first < 0) {
            const Size shift = coarse_->strips.numbers.stop;
            coarse_->fill({some.first + shift, min<Size>(some.stop, 0) + shift}, {}, work);
        }
        // Every other strip waits for the first.
        if (some.first <= 0 && some.stop > 0 && coarse_) cutoff_ = min(find_cutoff(work), DBL_MAX);
        Alignment::fill(some, given, work);
    }

private:
    // Given costs may be negative. Within a narrow window, nearly every cell is live.
    bool gains_by_cutoff() const {
        const AllowedCells& cells = request_.cells;
        return request_.signals.cost != kGivenCost && !compares_per_step(request_) &&
               min(cells.n_rows, cells.n_columns) >= 4 * tiling_.height &&
               4 * widest_row(cells) >= cells.n_columns;
    }

    double find_cutoff(Work& work) {
        const Size longest = request_.cells.n_rows + request_.cells.n_columns;
        Buffer<Size> path;
        path.resize(2 * (longest / CoarseSignals::kRun + 2));
        const Size n_links = coarse_->trace(path.end(), {}, work).n_links;
        return total_near(request_, {path.end() - 2 * n_links, path.end()}, work);
    }

    void fill_strip(Size strip, AlignmentKernel& kernel, Work& work) override {
        const Interval tiles = tiling_.tiles_of(strip);
        const Size starts_until = last_start(request_, tiling_.rows_of(strip));
        for (Size k = tiles.first; k < tiles.stop; ++k) {
            wait_for_above(strip, k + 1, work);
            if (k * tiling_.width <= starts_until || tiling_.is_reached(strip, k, cutoff_)) {
                const TableTile tile = tiling_.open(strip, k, tiling_.edges_of(strip, k));
                kernel.fill(request_.cells, tile, &states_[strip].end, nullptr);
                tiling_.close(strip, k, tile);
            }
            publish(states_[strip].n_filled, k + 1);
            work.pass_time(work_of::kCall);
        }
    }

    // No cell below the next link, or to its right, can be on the path.
    bool follow(Walk& walk, GivenCosts given, Work& work) override {
        AlignmentKernel kernel(request_, given, work);
        Buffer<double> edges;
        edges.resize(tiling_.n_values());
        while (walk.i >= 0 && walk.j >= 0) {
            AllowedCells cells = request_.cells;
            if (!allows(cells, walk.i, walk.j)) return false;
            const Size t = walk.i + walk.j;
            TableTile tile =
                tiling_.open(walk.i / tiling_.height, t / tiling_.width, edges.begin());
            tile.rows.stop = walk.i + 1;
            tile.anti_diagonals.stop = t + 1;
            cells.n_columns = walk.j + 1;
            moves_.clear();
            kernel.fill(cells, tile, nullptr, &moves_);
            if (!moves_.follow(walk, work)) return false;
        }
        return true;
    }

    Tiling tiling_;
    CoarseSignals coarse_signals_;
    Alignment* coarse_ = nullptr;
    double cutoff_ = DBL_MAX;
};

Alignment* Alignment::open(const AlignmentRequest& request, Work& work) {
    if (request.tile_height == 0 && OnePass::suits(request)) return new OnePass(request, work);
    return new TwoPasses(request, work);
}

void* open_alignment(AlignmentRequest request, Strips* strips, Monitor monitor) {
    Work work(monitor);
    Alignment* const alignment = Alignment::open(request, work);
    *strips = alignment->strips;
    return alignment;
}

void fill_alignment(void* alignment, Interval strips, GivenCosts given, Monitor monitor) {
    Work work(monitor);
    static_cast<Alignment*>(alignment)->fill(strips, given, work);
}

Traced trace_alignment(void* alignment, Size* stop, GivenCosts given, Monitor monitor) {
    Work work(monitor);
    return static_cast<Alignment*>(alignment)->trace(stop, given, work);
}

void free_alignment(void* alignment) { delete static_cast<Alignment*>(alignment); }

}  // namespace lbenhanced::LBENHANCED_ISA

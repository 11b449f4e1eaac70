// The boundary between Cython and the kernels: plain records and one table of functions.
// docs/engine.md is a tour of what lies behind it.
//
// Outside host/, each source is compiled once for each instruction set, into a namespace of that
// name. Nothing inline may be shared between those, standard containers included: the linker would
// keep one copy, perhaps one that this CPU cannot run.
//
// Every result that crosses this boundary is a distance: the root of a total of squared costs, or a
// total of absolute ones.
#pragma once

#include <cstdint>

namespace lbenhanced {

using Size = std::int64_t;

// The integers from `first` up to `stop`, which is left out.
struct Interval {
    Size first, stop;
};

// Series i is a (channels, lengths[i]) row-major array at values + offsets[i].
struct SeriesSet {
    const double* values;
    const Size* offsets;
    const Size* lengths;
    Size count;
    Size channels;
};

constexpr int kMaxParameters = 4;

// All that decides a distance.
struct Metric {
    Size radius;       // The paper's W. One above any length is unconstrained.
    bool independent;  // Whether each channel has a path of its own.
    Size measure;      // A row of measures/catalogue.hpp, whose first is DTW.
    bool absolute;     // Whether a difference costs its magnitude, and not its square.
    double parameters[kMaxParameters];  // The measure's, in the order that it lists them.
};

// What Python needs to know of a measure under one cost. measures/measure.hpp explains each.
struct MeasureFacts {
    const char* name;                        // Null past the last row.
    const char* parameters[kMaxParameters];  // Null past the last one.
    Size rises_with;
    bool absolute, per_channel, has_every_bound;
};

// A metric, and the lower bounds that speed its search.
struct Settings {
    Metric metric;
    const Size* bounds;  // In the order they run, as rows of bounds/catalogue.hpp.
    Size n_bounds;
    Size n_bands;  // The paper's V.
};

// Long jobs ask now and then whether to go on, and throw Interrupted if not.
struct Monitor {
    int (*should_stop)(void* context);
    void* context;
};
struct Interrupted {};

struct OutOfMemory {
    Size bytes;
    const char* way_out;
};

// Thrown where the library breaks its own assumptions, in place of a wrong answer.
struct Fault {
    const char* what;
};

struct Neighbour {
    double distance;
    Size index;
};

// What a search is asked for. Each array has an entry for each query, or is null.
struct Request {
    Size n_neighbors;
    const double* max_distances;
    const Interval* excluded;  // Training indices that do not count as candidates.
    bool need_distances;       // If false, a distance that no decision needed is NaN.
    Size part, n_parts;        // Search only this share of the training set.
};

// Metrics along which no distance rises, ending with the index's own; and each query's neighbours
// under the first. A search answers for the rest.
struct Chain {
    const Metric* metrics;
    Size count;
    const Neighbour* first_neighbours;
};

// What a search adds its work to.
struct Counts {
    Size* n_pruned;  // One for each bound.
    Size n_dtw;
    Size n_cells;
    Size work;  // In the units of base/work.hpp.
};

// A list of neighbours for each query, appended in any order. Defined in host/results.hpp.
struct Results;
void append(Results& results, Size query, const Neighbour* neighbours, Size count);

// Some series of a set, by rising length.
struct Subset {
    SeriesSet set;
    const Size* indices;
    Size count;
};

// Entry (r, c) is for the r-th of `rows` and series c of the columns' set, at out[r * stride + c].
struct Matrix {
    SeriesSet rows;
    Subset columns;
    double* out;
    Size stride;
};

// One step of barycentre averaging. `weights` and `distances` are for the members' whole set.
struct Averaging {
    SeriesSet centre;
    Subset members;
    const double* weights;  // Or null.
    double* distances;      // To the centre: any upper bound goes in, and the distance comes out.
    // These are laid out like the centre. They gain the weighted values that are linked to each of
    // its positions, and the weights of those.
    double *linked_sums, *linked_weights;
};

// The cells that an alignment may visit: lowest <= j * per_column - i * per_row <= highest.
struct AllowedCells {
    Size n_rows, n_columns;
    Size per_row, per_column, lowest, highest;
};

// What a cell costs. Under kCosine the steps have unit length, or are 0 but for kZeroMark in a
// channel that is 0 in all the others.
enum CellCost { kSquaredCost, kAbsoluteCost, kEuclideanCost, kCosineCost, kGivenCost };
constexpr double kZeroMark = 0x1p30;

// Two (channels, length) arrays: `a` goes down the rows. NaN in `b` makes its column infinite.
struct Signals {
    const double *a, *b;
    Size channels;
    CellCost cost;
};

// `read` returns a row-major block, which lasts until its next call, or null to stop the job.
struct GivenCosts {
    const double* (*read)(void* context, Interval rows, Interval columns);
    void* context;
};

struct StepPattern {
    Size diagonal_weight;  // 1 or 2.
    double penalty;        // For each other step.
    Size max_stretch;      // Or 0 for none.
};

// The steps of a signal that may stay unmatched.
struct OpenEnds {
    Size start, end;
};

struct AlignmentRequest {
    Signals signals;
    AllowedCells cells;
    StepPattern pattern;
    OpenEnds open_a, open_b;
    Size tile_height;  // Or 0 for the one that suits the table.
};

// An alignment's table is filled in strips of rows, which can keep so many threads busy. Any strips
// with negative numbers are those of coarser signals, which give it a cutoff.
struct Strips {
    Interval numbers;
    Size max_threads;
};

// A path. It has no link if its total is infinite, or if given costs have changed.
struct Traced {
    Size n_links;
    double total, distance;
    double normalized_distance;  // From the total for each step of either signal that it spans.
};

// A piece of a recording: a (channels, length) array, whose first column has the position `origin`.
// NaN is a gap.
struct Piece {
    const double* values;
    Size length, origin;
};

// What a scan is asked for.
struct ScanRequest {
    SeriesSet query;  // If `normalise`, it has been normalised already.
    Piece piece;
    Interval starts;  // Those that are searched, as positions in the recording.
    bool normalise;
    double enough;  // It may end once a match is nearer than this.
};

// Some starts in a recording, and for each the nearest subsequence so far: the least (distance,
// start). The arrays begin at `starts.first`.
struct Profile {
    Piece piece;
    Interval starts;
    double* distances;
    Size* neighbours;
};

// The most subsequences that a join has side by side.
constexpr Size kMaxJoinLanes = 32;

// The pairs of a query at t and a candidate at t + offset. Where the offsets lead outside the
// candidates' starts, their piece has kMaxJoinLanes gaps. Their arrays may be null.
struct JoinRequest {
    Profile queries, candidates;
    Interval offsets;
    Size channels, length;
    bool normalise;
    double enough;  // A query whose distance is below this is left out. One with a gap must be.
    double max_distance;  // So is a pair that is further apart.
};

struct StretchedRequest {
    SeriesSet query;
    Piece piece;
    CellCost cost;
    Size max_stretch;  // Or 0 for none.
};

struct Match {
    double distance;
    Size start, stop;
};

// Defined in host/matches.hpp. No match that is wanted is further than its `max_distance_of`.
struct Matches;
void offer(Matches& matches, const Match* found, Size count, Monitor);
double max_distance_of(const Matches& matches);

// Where one series is wanted, it is the first of its set.
struct Kernels {
    const char* (*bound_name)(Size row);  // Null past the last row.
    MeasureFacts (*describe_measure)(Size row, bool absolute);

    // `train` must outlive the index. `counts` may be null.
    void* (*build_index)(SeriesSet train, Settings, Monitor);
    void (*free_index)(void* index);
    Size (*index_bytes)(const void* index);
    void (*search)(const void* index, SeriesSet queries, Request, Results&, Counts*, Monitor);
    void (*search_chain)(const void* index, SeriesSet queries, Request, Chain, Results&, Monitor);

    double (*dtw)(SeriesSet a, SeriesSet b, Settings, Monitor);
    void (*pairwise_dtw)(Matrix, Settings, Monitor);
    void (*pairwise_bound)(Matrix, Settings, Monitor);
    // `lower` and `upper` are laid out like the values.
    void (*envelopes)(SeriesSet series, double* lower, double* upper, Settings, Monitor);

    // `path` has room for n + m - 1 pairs of indices.
    double (*measure_path)(SeriesSet a, SeriesSet b, Size* path, Size* n_links, Settings, Monitor);
    void (*sum_aligned)(Averaging, Settings, Monitor);

    // The signals must outlive the alignment. Strips must be begun in order, and each waits for the
    // one above. Then `trace` writes the path so that it ends at `stop`.
    void* (*open_alignment)(AlignmentRequest, Strips*, Monitor);
    void (*fill_alignment)(void* alignment, Interval strips, GivenCosts, Monitor);
    Traced (*trace)(void* alignment, Size* stop, GivenCosts, Monitor);
    void (*free_alignment)(void* alignment);

    // Offers the subsequences of the query's length that may be among its matches.
    void (*scan)(ScanRequest, Matches&, Settings, Monitor);
    // Lowers the profile on either side, by each pair that is nearer.
    void (*join)(JoinRequest, Settings, Monitor);
    // Offers the matches of any length that end in all but the last m - 1 columns. `state` carries
    // on from the piece before, and starts as infinities: 4 rows of m, times 2 * max_stretch - 1.
    void (*scan_stretched)(StretchedRequest, double* state, Matches&, Monitor);
    // Normalises a series, as `scan` does a subsequence.
    void (*normalise)(SeriesSet series, double* out);
};

// The kernels of "baseline", "avx2" or "avx512"; null if this build or this CPU lacks it.
const Kernels* find_kernels(const char* instruction_set);
bool is_built(const char* instruction_set);

}  // namespace lbenhanced

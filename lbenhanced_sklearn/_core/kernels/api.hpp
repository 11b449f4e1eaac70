// The boundary between Cython and the kernels: plain structs and one set of function pointers.
//
// Each instruction set compiles the same headers into an unnamed namespace and exports only its
// Kernels. Nothing inline may be shared between them, standard containers included: the linker
// would keep one copy, perhaps one that this CPU cannot run.
//
// Every result that crosses this boundary is a distance: a cost's root, or an absolute cost.
#pragma once

#include <cstdint>

namespace lbenhanced {

using Size = std::int64_t;

// Series i is a (channels, lengths[i]) row-major array at values + offsets[i].
struct SeriesSet {
    const double* values;
    const Size* offsets;
    const Size* lengths;
    Size count;
    Size channels;
};

struct Metric {
    Size window;       // The radius in cells; one above any length is unconstrained.
    bool independent;  // Whether each channel has a path of its own.
    Size measure;      // A row of measures/catalogue.hpp, whose first is DTW.
    bool absolute;     // Whether a difference costs its magnitude, and not its square.
    double penalty, stiffness, steepness;  // Each measure reads its own.
};

// What is fixed when series are indexed. A job reads the fields that concern it.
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

// Thrown if a search finds fewer neighbours than are known to exist, or an alignment no path.
struct LostNeighbours {};

// Thrown for a bound that is not proven for the measure.
struct UnprovenBound {};

struct Neighbour {
    double distance;
    Size index;
};

struct Request {
    Size n_neighbors;
    const double* radii;   // For each query, the greatest distance wanted; or null.
    const Size* excluded;  // For each query, a training index to leave out; or null.
    bool need_distances;   // If false, a distance that no decision needed is NaN.
    Size part, n_parts;    // Search only this share of the training set.
};

// Metrics along which no distance rises, ending with the index's own; and each query's neighbours
// under the first. A search answers for the rest.
struct Chain {
    const Metric* metrics;
    Size count;
    const Neighbour* first_neighbours;
};

// Some series of a set, by rising length. `weights` and `distances` are for the whole set.
struct Members {
    const Size* indices;
    Size count;
    const double* weights;  // Or null.
    double* distances;      // To their centre: any upper bound goes in, and the distance comes out.
};

struct Counts {
    Size* n_pruned;  // One for each bound of the cascade.
    Size n_dtw;
    Size n_cells;
    Size cost;
};

// A list of neighbours for each query, appended in any order. Defined in results.hpp.
struct Results;
void append(Results& results, Size query, const Neighbour* neighbours, Size count);

// A piece of a recording: a (channels, length) array, whose first column has the position `origin`.
// NaN is a gap.
struct Recording {
    const double* values;
    Size length, origin;
    bool normalise;
};

struct Match {
    double distance;
    Size start, stop;
};

// Defined in matches.hpp, for the baseline alone. No match that is wanted is beyond its limit.
struct Matches;
void offer(Matches& matches, const Match* found, Size count, Monitor);
double limit_of(const Matches& matches);

struct Kernels {
    // Null past the last row.
    const char* (*bound_name)(Size row);
    const char* (*measure_name)(Size row);

    // `train` must outlive the index.
    void* (*build_index)(SeriesSet train, Settings, Monitor);
    void (*free_index)(void* index);
    Size (*index_bytes)(const void* index);
    void (*search)(const void* index, SeriesSet queries, Request, Results&, Counts&, Monitor);
    void (*search_chain)(const void* index, SeriesSet queries, Request, Chain, Results&, Monitor);

    // These fill out[row * stride + order[k]] for the columns order[0 .. n_columns), which rise in
    // length.
    void (*pairwise_dtw)(SeriesSet rows, SeriesSet columns, const Size* order, Size n_columns,
                         Settings, double* out, Size stride, Monitor);
    void (*pairwise_bound)(SeriesSet rows, SeriesSet columns, const Size* order, Size n_columns,
                           Settings, double* out, Size stride, Monitor);

    // These take the first series of each set. `path` has room for n + m - 1 pairs of indices.
    double (*dtw)(SeriesSet a, SeriesSet b, Settings, Monitor);
    double (*dtw_path)(SeriesSet a, SeriesSet b, Settings, Size* path, Size* n_links, Monitor);

    // Aligns the members with the first series of `centre`. To `sums` and `weights`, which are laid
    // out like it, it adds the weighted values that are linked to each position, and their weights.
    void (*sum_aligned)(SeriesSet centre, SeriesSet series, Members, Settings, double* sums,
                        double* weights, Monitor);

    // Offers the stretches that match the one series of an index, which has no bounds.
    void (*scan)(const void* index, Recording, Matches&, Monitor);
    // Offers the matches of any length that end in all but the last m - 1 columns. `state` has four
    // rows of m, which carry on from the piece before: at first, infinity, 0, infinity and 0.
    void (*scan_stretched)(SeriesSet query, Recording, double* state, Matches&, Monitor);
    // Normalises the first series, as `scan` does a stretch.
    void (*normalise)(SeriesSet series, double* out);

    // `lower` and `upper` are laid out like the values.
    void (*envelopes)(SeriesSet series, Settings, double* lower, double* upper, Monitor);
};

// The kernels of "baseline", "avx2" or "avx512"; null if this build or this CPU lacks it.
const Kernels* find_kernels(const char* instruction_set);

}  // namespace lbenhanced
